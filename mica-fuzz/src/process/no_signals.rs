//! Stands in for `signals.rs` where its C layouts are not known to hold. Only hangs are named there.

use super::CrashKind;

pub(super) struct Handlers;

impl Handlers {
    pub fn install(_tell: fn(CrashKind)) -> Self {
        Self
    }
}

pub(super) fn peak_memory() -> u64 {
    0
}
