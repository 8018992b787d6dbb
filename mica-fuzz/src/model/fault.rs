//! Faults: what safe code may do to a collection, and a correct one must survive.

use std::ops::RangeInclusive;

use super::{Method, Style, Table, View};

/// One of the two types under test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Reference,
    Candidate,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Reference, Self::Candidate];
}

/// Code of its user's that a collection calls, and that may panic. Emitted tests name it; you need not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Callback {
    /// The `drop` of an element.
    Drop,
    /// The `clone` of an element.
    Clone,
    /// The `==` of elements.
    Eq,
    /// The `cmp` or `partial_cmp` of elements, or an operator such as `<`.
    Ord,
    /// The `hash` of an element.
    Hash,
    /// A closure that is an argument.
    Closure,
    /// An iterator that is an argument, as it yields an item.
    Next,
}

/// What goes wrong in a call, on one side. From then on only that side runs, and its results are not compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fault {
    pub side: Side,
    pub cause: Cause,
    /// Each cause says what this means.
    pub number: i16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// The callback panics at the call that the number gives, counting from 1.
    Panic(Callback),
    /// The method panics by itself, on both sides, and the program goes on all the same.
    OwnPanic,
    /// Each iterator or guard in the result is forgotten, an iterator after that number of items.
    Forget,
    /// Each iterator among the arguments claims to have that many items more than it has.
    Lie,
}

impl Cause {
    /// Stored inputs hold the positions of the panics in this list.
    pub const ALL: [Self; 10] = [
        Self::Panic(Callback::Drop),
        Self::Panic(Callback::Clone),
        Self::Panic(Callback::Eq),
        Self::Panic(Callback::Ord),
        Self::Panic(Callback::Hash),
        Self::Panic(Callback::Closure),
        Self::Panic(Callback::Next),
        Self::OwnPanic,
        Self::Forget,
        Self::Lie,
    ];

    /// Its position in [`Self::ALL`].
    #[inline(always)]
    pub fn index(self) -> usize {
        match self {
            Self::Panic(callback) => callback as usize,
            Self::OwnPanic => 7,
            Self::Forget => 8,
            Self::Lie => 9,
        }
    }

    /// The numbers that a fault with this cause may have.
    pub fn numbers(self) -> RangeInclusive<i16> {
        match self {
            Self::Panic(_) => 1..=i16::MAX,
            Self::OwnPanic => 0..=0,
            Self::Forget => 0..=64,
            Self::Lie => -1024..=1024,
        }
    }

    /// Whether a call of `method` may have such a fault. The limits are those of a printed program, which makes the
    /// call inside a closure: no loan can leave that, and no half-used iterator.
    pub fn suits(self, table: &Table, method: &Method) -> bool {
        let info = &method.info;
        let is_ordinary =
            !info.invariant && info.specification.acceptance.is_none() && info.syntax.style != Style::Drop;
        let has_operations = info.params.len() > method.input_count;
        let is_printable = !method.lending.lends() && (method.result.slots.is_empty() || !has_operations);
        let is_forgettable =
            |view: &View| matches!(view, View::Iterator { .. } | View::Place { guarded: true, .. });
        table.is_tracked
            && is_ordinary
            && is_printable
            && (self != Self::Forget || info.view.any(&is_forgettable))
    }
}

/// A place where a run has shown that a fault could strike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FaultSite {
    pub step: u16,
    pub method: usize,
    pub side: Side,
    pub cause: Cause,
    /// How often the call came to such a place.
    pub count: u32,
}

#[cfg(test)]
mod tests {
    use super::Cause;

    #[test]
    fn each_cause_knows_its_position() {
        assert_eq!(Cause::ALL.map(Cause::index), std::array::from_fn(|position| position));
    }
}
