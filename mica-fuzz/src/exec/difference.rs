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
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    pub about: Disagreement,
    /// For each [`Side`].
    pub outcomes: [Outcome; 2],
}
