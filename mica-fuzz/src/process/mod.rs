//! Bugs that kill the process: a stack overflow, an abort, a hang, running out of memory.

mod isolate;
pub(crate) mod job;
pub(crate) mod progress;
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

use crate::console::say;
use crate::exec::{Crash, CrashKind};

/// A megabyte, in bytes.
pub(crate) const MB: u64 = 1 << 20;
