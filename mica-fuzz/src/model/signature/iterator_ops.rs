//! The operations that a program applies to a returned iterator.
//!
//! First come some single calls such as `next` and `nth_back`. Then the remaining items are taken from one
//! end, or the iterator is dropped.

use crate::model::{Data, Form, IntForm, Shape, Variant};

/// An end of an iterator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IteratorEnd {
    Front,
    Back,
}

/// One call of `next`, `nth`, `next_back` or `nth_back`.
#[derive(Clone, Copy)]
pub(crate) struct IteratorOp {
    pub end: IteratorEnd,
    /// The argument of `nth` or `nth_back`, if the call is one of those.
    pub nth: Option<usize>,
}

/// The hidden argument that holds the operations for one returned iterator.
pub(crate) struct IteratorOps<'a>(pub &'a Data);

impl IteratorOps<'_> {
    const MAX_SINGLE_OPS: usize = 64;

    /// The shape of the hidden argument. Stored inputs hold the positions of its variants.
    pub fn shape(unordered: bool, double_ended: bool) -> Shape {
        let skip = || vec![Shape::plain(Form::Int(IntForm::new("usize", 8, 0, usize::MAX as i128)))];
        let mut ops = vec![Variant::new("next", vec![]).weighted(2), Variant::new("nth", skip())];
        let mut rest = vec![Variant::new("front", vec![]).weighted(3), Variant::new("none", vec![])];
        if double_ended {
            ops.push(Variant::new("next_back", vec![]).weighted(3));
            ops.push(Variant::new("nth_back", skip()));
            rest.push(Variant::new("back", vec![]).weighted(2));
        }
        // A single call would show the order of the items, so an unordered iterator gets none.
        let max = if unordered { 0 } else { Self::MAX_SINGLE_OPS };
        let ops = Shape::plain(Form::List { item: Box::new(Shape::choice(ops)), min: 0, max });
        Shape::tuple(vec![ops, Shape::choice(rest)]).literal_only()
    }

    /// The single calls, in the order in which they are made.
    pub fn single_ops(&self) -> impl Iterator<Item = IteratorOp> {
        self.0.items()[0].items().iter().map(|op| {
            let end = match op.variant() {
                0 | 1 => IteratorEnd::Front,
                _ => IteratorEnd::Back,
            };
            let nth = op.items().first().map(|skip| skip.int() as usize);
            IteratorOp { end, nth }
        })
    }

    /// The end that the remaining items are taken from, unless the iterator is dropped instead.
    pub fn rest(&self) -> Option<IteratorEnd> {
        match self.0.items()[1].variant() {
            0 => Some(IteratorEnd::Front),
            1 => None,
            _ => Some(IteratorEnd::Back),
        }
    }
}
