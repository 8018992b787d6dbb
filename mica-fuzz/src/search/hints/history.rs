//! What all the searches for hints have tried so far, and what came of it.

use super::log::Location;
use super::mismatch::Mismatch;
use super::sketch::{Sketch, mix};
use crate::search::rng::Rng;
use crate::search::tuning::hints::{FAILURES_OF_FUTILE, RETRY_FUTILE};

#[derive(Default)]
pub(crate) struct History {
    /// How often each value has been aimed for at each location.
    aims: Sketch,
    /// How many hints in a row have missed their goal at each location.
    failures: Sketch,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl History {
    /// How often hints have been made for mismatches that want the same value at the same location.
    pub(super) fn aims(&self, mismatch: &Mismatch) -> u8 {
        self.aims.get(mismatch.key())
    }

    pub(super) fn note_aim(&mut self, mismatch: &Mismatch) {
        self.aims.add(mismatch.key(), 1);
    }

    pub(super) fn note_outcome(&mut self, location: Location, has_met_goal: bool) {
        if has_met_goal {
            self.failures.clear(key(location));
        } else {
            self.failures.add(key(location), 1);
        }
    }

    /// Whether to look for an operand of `location` in the literals. An operand that never follows them, such as the
    /// tag of an enum, only happens to equal one, and is seldom looked for again.
    pub(super) fn is_promising(&self, location: Location, rng: &mut Rng) -> bool {
        self.failures.get(key(location)) < FAILURES_OF_FUTILE || rng.percent(RETRY_FUTILE)
    }

    /// Forgets half, so that what was tried long ago is tried again.
    pub fn fade(&mut self) {
        self.aims.fade();
    }
}

#[inline(always)]
fn key(location: Location) -> u64 {
    mix(location.0.into(), 0)
}
