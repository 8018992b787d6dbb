//! The time limit of one search, and of the shrinking that follows it.

use std::time::{Duration, Instant};

use crate::exec::CallPace;

/// Calls are quick if one unit of work has taken less than this on average.
const QUICK_WORK: Duration = Duration::from_micros(10);

/// A limit whose clock is running.
#[derive(Clone, Copy)]
pub(super) struct TimeLimit {
    length: Duration,
    start: Instant,
}

impl TimeLimit {
    pub fn start(length: Duration) -> Self {
        Self { length, start: Instant::now() }
    }

    pub fn length(self) -> Duration {
        self.length
    }

    /// When the search ends. A time that the clock cannot hold never comes.
    pub fn deadline(self) -> Option<Instant> {
        self.start.checked_add(self.length)
    }

    pub fn has_passed(self) -> bool {
        self.start.elapsed() >= self.length
    }

    /// When shrinking ends, if it begins now. Confirming the finding may have used some of its time already.
    pub fn shrinking_deadline(self) -> Option<Instant> {
        let beginning = Instant::now().min(self.deadline()?);
        beginning.checked_add(self.length)
    }

    /// The pace of the calls, given the `work` that they have done since the start. Until some have been timed,
    /// they count as slow.
    pub fn pace(self, work: u64) -> CallPace {
        let time_if_quick = QUICK_WORK.mul_f64(work as f64);
        if self.start.elapsed() < time_if_quick { CallPace::Quick } else { CallPace::Slow }
    }
}
