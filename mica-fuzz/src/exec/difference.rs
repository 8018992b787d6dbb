//! What it means for the two sides to disagree.

use super::elements::{Misuse, Moment};

/// What one side did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The side returned, and its result was not printed.
    Finished,
    Returned(String),
    Panicked {
        message: String,
        /// The file, line and column of the panic.
        location: Option<String>,
        /// Whether it came from the `size_hint` of a returned iterator.
        in_size_hint: bool,
    },
    /// The side broke a rule that holds of each side alone, such as an invariant.
    Broke(String),
}

/// What the sides disagree about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Disagreement {
    Result,
    /// What the argument at this position holds after the call.
    Argument(usize),
    Panic,
    Invariant,
    /// The method's postcondition at this position does not hold.
    Postcondition(usize),
    /// The model does not accept the candidate's result.
    Refusal,
    SizeHint,
    /// A panic while a value was dropped.
    Drop,
    /// What a side did with a tracked element.
    Element(Misuse, Moment),
}

impl Disagreement {
    /// Whether it shows in no call, but when values are dropped.
    pub fn shows_in_drop(self) -> bool {
        matches!(self, Self::Drop | Self::Element(_, Moment::Drop))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub about: Disagreement,
    /// For each [`Side`](super::Side).
    pub outcomes: [Outcome; 2],
}
