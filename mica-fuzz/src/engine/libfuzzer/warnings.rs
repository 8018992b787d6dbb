//! The warnings of a fuzz target. Each is given once: by `cargo mica fuzz` if that started the target, or else here.

use std::time::{Duration, Instant};

use crate::console::warn;
use crate::process::ProgressReporter;
use crate::process::protocol::GivenWarnings;

/// A corpus may hold any number of damaged files.
const MOST_ABOUT_INPUTS: usize = 32;
/// A search often ends by Ctrl-C, after which nothing can be printed. So it is reviewed after this long, and then
/// ever less often.
const FIRST_REVIEW: Duration = Duration::from_secs(10);
const REVIEW_INTERVAL_GROWTH: u32 = 4;

pub(super) struct Warnings {
    given: GivenWarnings,
    about_inputs: usize,
    review_interval: Duration,
    /// It is `None` until the search begins.
    next_review: Option<Instant>,
}

impl Warnings {
    pub fn new() -> Self {
        Self {
            given: GivenWarnings::default(),
            about_inputs: 0,
            review_interval: FIRST_REVIEW,
            next_review: None,
        }
    }

    /// Gives a warning that holds however the search goes on. Returns whether it was new.
    pub fn give(&mut self, warning: &str, progress: Option<&mut ProgressReporter>) -> bool {
        if !self.given.insert(warning) {
            return false;
        }
        let was_sent = progress.is_some_and(|progress| progress.warn(warning));
        if !was_sent {
            warn(warning);
        }
        true
    }

    pub fn give_about_input(&mut self, warning: &str, progress: Option<&mut ProgressReporter>) {
        if self.about_inputs < MOST_ABOUT_INPUTS && self.give(warning, progress) {
            self.about_inputs += 1;
        }
    }

    /// Whether it is time for [`review`](Self::review). The first call marks the beginning of the search.
    #[inline(always)]
    pub fn is_review_due(&mut self, now: Instant) -> bool {
        match self.next_review {
            Some(review) => now >= review,
            None => {
                self.next_review = Some(now + self.review_interval);
                false
            }
        }
    }

    pub fn search_has_begun(&self) -> bool {
        self.next_review.is_some()
    }

    /// Prints those of the search's warnings that are new. A longer search may prove one wrong, so each says how many
    /// `runs` it rests on.
    pub fn review(&mut self, search_warnings: &[String], runs: u64) {
        self.review_interval *= REVIEW_INTERVAL_GROWTH;
        self.next_review = Some(Instant::now() + self.review_interval);
        for warning in search_warnings {
            if self.given.insert(warning) {
                warn(&format!("after {runs} programs: {warning}"));
            }
        }
    }
}
