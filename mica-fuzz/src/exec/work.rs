//! Bounds one run, by the work that it has done and optionally by the clock.

use std::time::Instant;

use crate::model::limits;

/// The clock is read after this much work: after 64 calls on small values, or after one call on a large value.
const WORK_BETWEEN_CLOCK_READS: u64 = 64;

/// The work of one run so far.
pub(super) struct WorkMeter {
    pub done: u64,
    /// Up to this much work, neither limit needs checking.
    checkpoint: u64,
    deadline: Option<Instant>,
    /// Whether a call has been left out because the deadline had passed.
    pub was_late: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl WorkMeter {
    #[inline(always)]
    pub fn new(deadline: Option<Instant>) -> Self {
        let checkpoint = if deadline.is_some() { WORK_BETWEEN_CLOCK_READS } else { limits::WORK };
        Self { done: 0, checkpoint, deadline, was_late: false }
    }

    /// Counts one call on operands of this estimated size.
    #[inline(always)]
    pub fn charge(&mut self, size: u64) {
        self.done += limits::work(size);
    }

    /// Whether the run has used up its work or its time, so that its remaining calls are left out.
    #[inline(always)]
    pub fn is_spent(&mut self) -> bool {
        self.done > self.checkpoint && self.check_limits()
    }

    #[cold]
    #[inline(never)]
    fn check_limits(&mut self) -> bool {
        self.was_late = self.deadline.is_some_and(|deadline| Instant::now() > deadline);
        if self.was_late || self.done > limits::WORK {
            return true;
        }
        self.checkpoint = (self.done + WORK_BETWEEN_CLOCK_READS).min(limits::WORK);
        false
    }
}
