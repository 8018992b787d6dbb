//! The ways in which a program can kill its process.

use super::Side;

/// What ends the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrashKind {
    StackOverflow,
    Abort,
    /// Any other deadly signal, or a sanitizer's verdict.
    Crash,
    /// A call of `exit`.
    Exit,
    Hang,
    Memory,
    /// LeakSanitizer found memory that the program had lost.
    Leak,
}

impl CrashKind {
    pub const ALL: [Self; 7] =
        [Self::StackOverflow, Self::Abort, Self::Crash, Self::Exit, Self::Hang, Self::Memory, Self::Leak];

    /// Its name in JSON and in the names of tests.
    pub fn name(self) -> &'static str {
        match self {
            Self::StackOverflow => "stack_overflow",
            Self::Abort => "abort",
            Self::Crash => "crash",
            Self::Exit => "exit",
            Self::Hang => "hang",
            Self::Memory => "out_of_memory",
            Self::Leak => "leak",
        }
    }

    /// Whether it is a limit of ours that stops the program, which more patience might not have.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Hang | Self::Memory)
    }
}

/// How and where a process died.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Crash {
    pub cause: CrashKind,
    /// `None` if it was in neither type's code, or if that is not known.
    pub side: Option<Side>,
    /// `None` while values are dropped.
    pub method: Option<usize>,
}
