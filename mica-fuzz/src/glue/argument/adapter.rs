//! What an adapter for an argument does.

use crate::model::{Data, Shape};

/// An adapter for an argument, as the table of methods sees it.
pub trait ArgumentAdapter {
    /// The shape of the data that the argument is built from.
    fn shape(&self) -> Shape;
}

/// A shape that generated code has already worked out can stand inside another adapter.
impl ArgumentAdapter for Shape {
    fn shape(&self) -> Shape {
        self.clone()
    }
}

/// An adapter for an argument, as a call uses it. The argument may borrow for `'a`.
pub trait Build<'a> {
    /// The argument's type.
    type Out;
    /// Holds what the argument borrows, until the call is over.
    type Store: Default + 'a;
    /// Builds the argument.
    fn build(&self, data: &'a Data, store: &'a mut Self::Store) -> Self::Out;
    /// Builds one such argument from each item of `list`.
    fn build_each(&self, list: &'a Data, stores: &'a mut Vec<Self::Store>) -> Vec<Self::Out> {
        stores.resize_with(list.item_count(), Default::default);
        list.each_item().zip(stores).map(|(item, store)| self.build(item, store)).collect()
    }
}
