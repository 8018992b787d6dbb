//! Iterators as arguments.

use super::adapter::{ArgumentAdapter, Build};
use super::compound::Many;
use crate::model::{Data, Form, Shape, Variant};
use crate::syntax::{Expr, Pattern};

/// `impl IntoIterator`, from a [`Many`]. Its size hint is sometimes exact and sometimes not, since
/// `extend` often takes another path for each.
pub struct IteratorArgument<P>(pub Many<P>);

/// The iterator of an [`IteratorArgument`].
#[derive(Clone, Debug)]
pub struct ArgumentIterator<T> {
    items: std::vec::IntoIter<T>,
    has_exact_hint: bool,
}

impl<T> Iterator for ArgumentIterator<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.items.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let low = if self.has_exact_hint { self.items.len() } else { 0 };
        (low, Some(self.items.len()))
    }
}

impl<T> DoubleEndedIterator for ArgumentIterator<T> {
    fn next_back(&mut self) -> Option<T> {
        self.items.next_back()
    }
}

impl<P: ArgumentAdapter> IteratorArgument<P> {
    /// The shape of the argument. Unless the call needs an `Iterator`, a printed program passes a collection.
    pub fn shape_as(&self, needs_iterator: bool) -> Shape {
        let hint =
            Shape::choice(vec![Variant::new("exact", vec![]).weighted(2), Variant::new("filtered", vec![])]);
        Shape::new(Form::Record { fields: vec![self.0.shape(), hint], ordered: false }, move |value| {
            let items = value.parts[0].clone();
            if !has_exact_hint(value.data) {
                let keep_all = Expr::closure([Pattern::Wildcard], Expr::bool(true));
                return value.paths.iterator(items).method("filter", [keep_all]);
            }
            if needs_iterator { value.paths.iterator(items) } else { items }
        })
    }
}

/// The data is a record of the items and the kind of hint, of which the first is `exact`.
fn has_exact_hint(data: &Data) -> bool {
    data.items()[1].variant() == 0
}

impl<'a, P: Build<'a>> Build<'a> for IteratorArgument<P> {
    type Out = ArgumentIterator<P::Out>;
    type Store = Vec<P::Store>;
    fn build(&self, data: &'a Data, stores: &'a mut Self::Store) -> Self::Out {
        ArgumentIterator {
            items: self.0.build(&data.items()[0], stores).into_iter(),
            has_exact_hint: has_exact_hint(data),
        }
    }
}
