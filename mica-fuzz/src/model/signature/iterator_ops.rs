//! How a returned iterator is driven: some single moves, and then the rest or none of it.

use crate::model::{Data, Form, IntForm, Shape, Variant};

/// An end of an iterator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

/// `next`, `nth`, or their twins at the back.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub end: End,
    pub nth: Option<usize>,
}

/// The hidden argument that goes with a returned iterator.
pub(crate) struct IteratorOps<'a>(pub &'a Data);

impl IteratorOps<'_> {
    const MOST_MOVES: usize = 64;

    /// Single moves would show the order, so an unordered iterator makes none.
    pub fn shape(unordered: bool, double_ended: bool) -> Shape {
        let skip = || vec![Shape::plain(Form::Int(IntForm::new("usize", 8, 0, usize::MAX as i128)))];
        let mut moves = vec![Variant::new("next", vec![]).weighted(2), Variant::new("nth", skip())];
        let mut rest = vec![Variant::new("front", vec![]).weighted(3), Variant::new("none", vec![])];
        if double_ended {
            moves.extend([Variant::new("next_back", vec![]).weighted(3), Variant::new("nth_back", skip())]);
            rest.push(Variant::new("back", vec![]).weighted(2));
        }
        let max = if unordered { 0 } else { Self::MOST_MOVES };
        let moves = Shape::plain(Form::List { item: Box::new(Shape::choice(moves)), min: 0, max });
        Shape::tuple(vec![moves, Shape::choice(rest)]).sealed()
    }

    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.0.items()[0].items().iter().map(|data| Move {
            end: if data.variant() < 2 { End::Front } else { End::Back },
            nth: data.items().first().map(|skip| skip.int() as usize),
        })
    }

    /// The end that the remaining items are taken from, unless the iterator is dropped instead.
    pub fn rest(&self) -> Option<End> {
        [Some(End::Front), None, Some(End::Back)][self.0.items()[1].variant()]
    }
}
