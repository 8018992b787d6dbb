//! Stands in for `signals.rs` where its C layouts are not known to hold. Only hangs are named there.

use super::Cause;

pub(super) struct Handlers;

impl Handlers {
    pub fn install(_tell: fn(Cause)) -> Self {
        Self
    }
}

pub(super) fn peak_memory() -> u64 {
    0
}
