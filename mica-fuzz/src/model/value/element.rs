//! An operand that is taken from a list of handles.

use super::Var;

/// One of the handles that a loop has kept, chosen by the iteration of a later loop.
///
/// A call that uses the handle up also takes it out of the list, as `Vec::remove` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    /// The variable that held each of the handles while the loop made them.
    pub(crate) list: Var,
    pub(crate) order: Order,
    /// The distance into the list on the first iteration.
    pub(crate) start: u32,
    /// How much that distance grows on each iteration.
    pub(crate) step: u8,
}

/// How a distance into a list is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    /// From the first handle.
    Forward,
    /// From the last handle.
    Backward,
    /// From the first handle, and on from there again after the last.
    Round,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Element {
    /// The position of the handle on this iteration, if a list of this length has one there.
    pub(crate) fn position(self, iteration: u32, length: usize) -> Option<usize> {
        let distance = self.skipping(iteration).start as usize;
        let last = length.checked_sub(1)?;
        match self.order {
            Order::Forward if distance <= last => Some(distance),
            Order::Forward => None,
            Order::Backward => last.checked_sub(distance),
            Order::Round => Some(distance % length),
        }
    }

    /// The same way through the list, starting from this iteration.
    pub(crate) fn skipping(self, iteration: u32) -> Self {
        let travelled = iteration.saturating_mul(self.step.into());
        Self { start: self.start.saturating_add(travelled), ..self }
    }

    /// The element of this iteration, for a call outside any loop.
    pub(crate) fn fixed(self, iteration: u32) -> Self {
        Self { step: 0, ..self.skipping(iteration) }
    }
}
