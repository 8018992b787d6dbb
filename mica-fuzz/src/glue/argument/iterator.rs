//! Iterators as arguments.

use std::ops::Range;

use super::adapter::{ArgumentAdapter, Build};
use super::compound::Many;
use super::exact_iterator::{ExactIterator, has_fault, with_fault};
use crate::model::{Data, Form, Loosening, Property, Shape, Spelling, Variant};
use crate::syntax::{Expr, Pattern, RangeKind};

/// `impl IntoIterator`, from a [`Many`]. Without a fault its size hint is true, but seldom the same, since `extend`
/// often takes another path for each kind.
pub struct IteratorArgument<P>(pub Many<P>);

/// What an iterator says of its length. It changes as that of the adapters in [`source`] does.
#[derive(Clone, Copy, Debug)]
struct Hint {
    /// The lower bound, which counts the first items.
    promised: usize,
    /// What the upper bound adds to the length, or `None` if there is no upper bound. It stands for an iterator after
    /// the items that turns out to be empty.
    surplus: Option<u16>,
}

impl Hint {
    fn of(data: &Data) -> Self {
        let [items, kind] = data.without_property().items() else {
            unreachable!("a bug in Mica: {data:?} is not an iterator")
        };
        let is_exact = kind.variant() == 0;
        let mut hint = Self { promised: if is_exact { items.item_count() } else { 0 }, surplus: Some(0) };
        for entry in data.property() {
            match Loosening::from_data(entry) {
                Loosening::Unpromised(count) => hint.promised = hint.promised.saturating_sub(count.into()),
                Loosening::Surplus(count) => hint.surplus = Some(count),
                Loosening::Unbounded => hint.surplus = None,
            }
        }
        hint
    }
}

/// The iterator of an [`IteratorArgument`].
#[derive(Clone, Debug)]
pub struct ArgumentIterator<T> {
    items: ExactIterator<T>,
    hint: Hint,
}

impl<T> Iterator for ArgumentIterator<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        if self.items.true_length() == 0 {
            self.hint.surplus = Some(0);
        }
        self.hint.promised = self.hint.promised.saturating_sub(1);
        self.items.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        if let Some(claimed) = self.items.false_length() {
            return (claimed, Some(claimed));
        }
        let length = self.items.true_length();
        (self.hint.promised.min(length), self.hint.surplus.map(|surplus| length + usize::from(surplus)))
    }
}

impl<T> DoubleEndedIterator for ArgumentIterator<T> {
    fn next_back(&mut self) -> Option<T> {
        self.hint.surplus = Some(0);
        self.items.next_back()
    }
}

impl<P: ArgumentAdapter> IteratorArgument<P> {
    /// The shape of the argument. Unless the call needs an `Iterator`, a printed program passes a collection.
    pub fn shape_as(&self, needs_iterator: bool) -> Shape {
        let list = self.0.shape();
        let kind =
            Shape::choice(vec![Variant::new("exact", vec![]).weighted(2), Variant::new("filtered", vec![])]);
        let fields = vec![list.clone(), kind];
        let collection = Shape::new(Form::Record { fields, ordered: false }, |value| value.parts[0].clone());
        collection.with_property(Property::SizeHint).spelled(move |value| {
            if needs_iterator || !is_exact(value.data) || has_fault(value.paths) {
                let length = value.data.without_property().items()[0].item_count();
                with_fault(source(value, &list), length, value.paths)
            } else {
                value.parts[0].clone()
            }
        })
    }
}

fn is_exact(data: &Data) -> bool {
    !is_filtered(data) && data.property().is_empty()
}

fn is_filtered(data: &Data) -> bool {
    data.without_property().items()[1].variant() != 0
}

/// The iterator, made of the standard adapters. `list` is the shape of its items.
fn source(value: &Spelling<'_>, list: &Shape) -> Expr {
    let Hint { promised, surplus } = Hint::of(value.data);
    let items = &value.data.without_property().items()[0];
    let length = items.item_count();
    let part = |range: Range<usize>| value.paths.iterator(value.paths.value(list, &items.sublist(range)));
    let whole = value.paths.iterator(value.parts[0].clone());

    let iterator = if promised == length && !is_filtered(value.data) {
        whole
    } else if promised == 0 {
        filtered(whole)
    } else {
        part(0..promised).method("chain", [filtered(part(promised..length))])
    };
    match surplus {
        Some(0) => iterator,
        Some(count) => {
            let numbers =
                Expr::range(Some(Expr::int(0)), RangeKind::Exclusive, Some(Expr::int(count.into())));
            iterator.method("chain", [numbers.method("filter_map", [always(Expr::path("None"))])])
        }
        None => {
            let once = Expr::call("std::iter::once", [Expr::UNIT]);
            iterator.method("chain", [once.method("flat_map", [always(Expr::call("Vec::new", []))])])
        }
    }
}

fn filtered(iterator: Expr) -> Expr {
    iterator.method("filter", [always(Expr::bool(true))])
}

/// `|_| result`.
fn always(result: Expr) -> Expr {
    Expr::closure([Pattern::Wildcard], result)
}

impl<'a, P: Build<'a>> Build<'a> for IteratorArgument<P> {
    type Out = ArgumentIterator<P::Out>;
    type Store = Vec<P::Store>;
    fn build(&self, data: &'a Data, stores: &'a mut Self::Store) -> Self::Out {
        let items = self.0.build(&data.without_property().items()[0], stores);
        ArgumentIterator { items: ExactIterator::new(items), hint: Hint::of(data) }
    }
}
