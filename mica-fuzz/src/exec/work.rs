//! Bounds one run, by the work that it has done and optionally by the clock.

use std::time::Instant;

use crate::model::limits;

/// How long calls take, which decides how often a run with a deadline reads the clock.
#[derive(Clone, Copy)]
pub(crate) enum CallPace {
    /// The clock is read after 64 calls on small values, or after one call on a large value.
    Quick,
    /// The clock is read after every call.
    Slow,
}

/// The work of one run so far.
pub(super) struct WorkMeter {
    pub done: u64,
    /// Up to this much work, neither limit needs checking.
    checkpoint: u64,
    deadline: Option<Instant>,
    work_between_clock_reads: u64,
    /// Whether a call has been left out because the deadline had passed.
    pub was_late: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl WorkMeter {
    #[inline(always)]
    pub fn new(deadline: Option<Instant>, pace: CallPace) -> Self {
        let work_between_clock_reads = match pace {
            CallPace::Quick => 64,
            CallPace::Slow => 0,
        };
        let checkpoint = if deadline.is_some() { work_between_clock_reads } else { limits::WORK };
        Self { done: 0, checkpoint, deadline, work_between_clock_reads, was_late: false }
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
        self.checkpoint = (self.done + self.work_between_clock_reads).min(limits::WORK);
        false
    }
}
