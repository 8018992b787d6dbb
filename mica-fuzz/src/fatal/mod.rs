//! Faults that kill the process: a stack overflow, an abort, a hang, running out of memory.

mod isolate;
#[cfg_attr(
    not(all(
        any(target_os = "linux", target_os = "macos"),
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64",
        not(miri)
    )),
    path = "no_signals.rs"
)]
mod signals;
mod watch;

pub use isolate::isolated;
pub(crate) use isolate::{Host, wait};
pub(crate) use watch::{Reading, Watch};

use std::io::Write;
use std::time::Duration;

use crate::run::Side;

/// A megabyte, in bytes.
pub(crate) const MB: u64 = 1 << 20;

/// What ends the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    StackOverflow,
    Abort,
    /// Any other deadly signal, or a sanitizer's verdict.
    Crash,
    /// A call of `exit`.
    Exit,
    Hang,
    Memory,
}

impl Cause {
    pub const ALL: [Self; 6] =
        [Self::StackOverflow, Self::Abort, Self::Crash, Self::Exit, Self::Hang, Self::Memory];

    /// Its name in JSON and in the names of tests.
    pub fn name(self) -> &'static str {
        match self {
            Self::StackOverflow => "stack_overflow",
            Self::Abort => "abort",
            Self::Crash => "crash",
            Self::Exit => "exit",
            Self::Hang => "hang",
            Self::Memory => "out_of_memory",
        }
    }

    /// Whether it is a limit of ours that stops the program, which more patience might not have.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Hang | Self::Memory)
    }
}

/// How and where a process died.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Death {
    pub cause: Cause,
    /// `None` if it was in neither type's code, or if that is not known.
    pub side: Option<Side>,
    /// `None` while values are dropped.
    pub method: Option<usize>,
}

/// `MICA_TIMEOUT`, or else `default`. `None` is no limit.
pub(crate) fn timeout(default: Duration) -> Result<Option<Duration>, String> {
    let Some(text) = std::env::var_os("MICA_TIMEOUT").filter(|text| !text.is_empty()) else {
        return Ok(Some(default));
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse().ok());
    let seconds: u32 =
        seconds.ok_or(format!("MICA_TIMEOUT is {text:?}, which is not a whole number of seconds"))?;
    Ok((seconds > 0).then(|| Duration::from_secs(seconds.into())))
}

/// Prints a warning that shows even if the test passes.
pub(crate) fn warn(text: &str) {
    say(&format!("mica: warning: {text}"));
}

/// Prints a line past the test runner's capture, which a passing test or a dying process would lose.
pub(crate) fn say(text: &str) {
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}
