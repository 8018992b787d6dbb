//! What it means for the two sides to disagree.

/// One of the two types under test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Reference,
    Candidate,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Reference, Self::Candidate];
}

/// What one side did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// It returned, and the value was not written down.
    Finished,
    Returned(String),
    Panicked {
        message: String,
        location: Option<String>,
    },
    /// It broke a rule that holds of each side alone.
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
    SizeHint,
    /// A panic while a value was dropped.
    Drop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub about: Disagreement,
    /// For each [`Side`].
    pub outcomes: [Outcome; 2],
}

/// How the message of a panic in `size_hint` begins. The program that a report shows does not make that call.
pub(crate) const IN_SIZE_HINT: &str = "in `size_hint`: ";
