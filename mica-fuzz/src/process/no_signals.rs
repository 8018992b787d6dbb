//! Stands in for `signals.rs` on the platforms that it has not been written for. Only hangs are named there.

use crate::exec::CrashKind;

pub(super) struct Handlers;

impl Handlers {
    pub fn install(_on_crash: fn(CrashKind, Option<usize>)) -> Self {
        Self
    }
}

pub(super) fn peak_memory() -> u64 {
    0
}
