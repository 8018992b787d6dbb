//! Stands in for `signals/` on the platforms that it has not been written for. Only hangs are named there.

use crate::exec::CrashKind;

pub(super) struct Handlers;

impl Handlers {
    pub fn install(_on_crash: fn(CrashKind)) -> Self {
        Self
    }
}

pub(crate) fn peak_memory() -> u64 {
    0
}
