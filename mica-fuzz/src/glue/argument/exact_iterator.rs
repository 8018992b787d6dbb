//! Iterators of exact size as arguments, and the faults that any iterator argument may have.

use std::iter::FusedIterator;

use super::adapter::{ArgumentAdapter, Build};
use crate::exec::elements::traps;
use crate::model::{Callback, Cause, Data, Paths, Shape};
use crate::print::LYING_ITERATOR_FUNCTION;
use crate::syntax::{Expr, Pattern};

/// `impl ExactSizeIterator`, from the adapter of a `Vec`.
pub struct ExactIteratorArgument<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for ExactIteratorArgument<P> {
    fn shape(&self) -> Shape {
        let iterator = self.0.shape().passed_to("std::iter::IntoIterator::into_iter");
        iterator.respelled(|iterator, value| with_fault(iterator, value.data.item_count(), value.paths))
    }
}

impl<'a, T, P: Build<'a, Out = Vec<T>>> Build<'a> for ExactIteratorArgument<P> {
    type Out = ExactIterator<T>;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> Self::Out {
        ExactIterator::new(self.0.build(data, store))
    }
}

/// The iterator of a `Vec`, unless a fault makes it panic or lie.
#[derive(Clone, Debug)]
pub struct ExactIterator<T> {
    items: std::vec::IntoIter<T>,
    /// How often it has been asked for an item after its last.
    overrun: usize,
}

impl<T> ExactIterator<T> {
    pub(super) fn new(items: Vec<T>) -> Self {
        Self { items: items.into_iter(), overrun: 0 }
    }

    pub(super) fn true_length(&self) -> usize {
        self.items.len()
    }

    /// The length that it claims, if it lies. The claim falls with each call, so a loop that trusts it ends.
    pub(super) fn false_length(&self) -> Option<usize> {
        let excess = traps::meet(Cause::Lie)?;
        Some(self.items.len().saturating_add_signed(excess.into()).saturating_sub(self.overrun))
    }

    #[inline]
    fn hand_out(&mut self, item: Option<T>) -> Option<T> {
        match item {
            Some(_) => traps::enter(Callback::Next),
            None => self.overrun += 1,
        }
        item
    }
}

impl<T> Iterator for ExactIterator<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let item = self.items.next();
        self.hand_out(item)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.false_length().unwrap_or(self.true_length());
        (length, Some(length))
    }
}

impl<T> DoubleEndedIterator for ExactIterator<T> {
    fn next_back(&mut self) -> Option<T> {
        let item = self.items.next_back();
        self.hand_out(item)
    }
}

impl<T> ExactSizeIterator for ExactIterator<T> {}
impl<T> FusedIterator for ExactIterator<T> {}

/// Whether the call that is being written has a fault in its iterators.
pub(super) fn has_fault(paths: &dyn Paths) -> bool {
    paths.fault().is_some_and(|fault| matches!(fault.cause, Cause::Panic(Callback::Next) | Cause::Lie))
}

/// `iterator`, which has `length` items, with the fault of the call that is being written.
pub(super) fn with_fault(iterator: Expr, length: usize, paths: &dyn Paths) -> Expr {
    let Some(fault) = paths.fault() else { return iterator };
    match fault.cause {
        Cause::Panic(Callback::Next) => {
            let count = paths.callback(Callback::Next).method("count", []);
            iterator.method("inspect", [Expr::closure([Pattern::Wildcard], count)])
        }
        Cause::Lie => {
            let claimed = length.saturating_add_signed(fault.number.into());
            Expr::call(LYING_ITERATOR_FUNCTION, [iterator, Expr::count(claimed)])
        }
        _ => iterator,
    }
}
