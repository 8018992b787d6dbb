//! What a command tells `main`, which turns it into an exit code.

/// The result of a command that could do its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// The two sides differ, or one of them crashed.
    BugFound,
}
