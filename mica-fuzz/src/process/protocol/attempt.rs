//! What the crash minimizer asks of its child, and what the child responds. Both are the same executable.

use std::path::Path;

use super::wire::{MessageFile, impl_message};
use crate::exec::{Crash, CrashKind, Side};

/// One run of one program, in a child process that the program may kill.
pub struct Attempt {
    pub(crate) mode: Mode,
    /// The program in the stored format.
    pub(crate) program: Vec<u8>,
    pub(crate) limits: Limits,
}
impl_message!(struct Attempt { mode, program, limits });

/// What the child does besides running the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Run,
    /// It shrinks a difference, and writes [`AttemptFiles::shrunk`].
    Shrink,
    /// It writes [`AttemptFiles::trace`].
    Trace,
    /// It writes the trace of each prefix of the program in turn, so that a crash leaves the results before it.
    TracePrefixes,
}
impl_message!(
    enum Mode {
        Run,
        Shrink,
        Trace,
        TracePrefixes,
    }
);

/// What the child may use.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub millis_per_call: u64,
    /// The limit in bytes for the whole program.
    pub memory: u64,
    /// The size of the stack in bytes. With `None` the child stays on the stack that it starts on.
    pub stack: Option<usize>,
}
impl_message!(struct Limits { millis_per_call, memory, stack });

/// How far the child has come.
pub(crate) enum Stage {
    /// The parent writes this before it starts the child.
    NotStarted,
    Running,
    Ended(RunResult),
}
impl_message!(
    enum Stage {
        NotStarted,
        Running,
        Ended(result),
    }
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunResult {
    Passed,
    Differed,
    Crashed(Crash),
    /// The parent gave up on a program of many slow calls, none of which hung.
    Unfinished,
}
impl_message!(
    enum RunResult {
        Passed,
        Differed,
        Crashed(crash),
        Unfinished,
    }
);
impl_message!(struct Crash { cause, side, method });
impl_message!(
    enum CrashKind {
        StackOverflow,
        Abort,
        Crash,
        Exit,
        Hang,
        Memory,
        Leak,
    }
);
impl_message!(
    enum Side {
        Reference,
        Candidate,
    }
);

/// The files that the child writes.
pub(crate) struct AttemptFiles {
    pub stage: MessageFile<Stage>,
    /// The fingerprint of the origin of the difference, if the program has shown one.
    pub origin: MessageFile<u32>,
    /// The shrunk program in the stored format.
    pub shrunk: MessageFile<Vec<u8>>,
    /// The program as Rust, with both sides' results after each step.
    pub trace: MessageFile<String>,
}

impl AttemptFiles {
    pub(super) fn in_folder(folder: &Path) -> Self {
        Self {
            stage: MessageFile::at(folder.join("stage")),
            origin: MessageFile::at(folder.join("origin")),
            shrunk: MessageFile::at(folder.join("shrunk")),
            trace: MessageFile::at(folder.join("trace")),
        }
    }
}
