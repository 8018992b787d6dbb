//! The shrinker's last resort. From some small scripts no single edit leads to a smaller one that fails, so it
//! wanders among failing scripts of about the same length, looking for one that a call can be taken from.

use super::budget::SMALL_MAX_LEN;
use super::shrink::ATTEMPTS;
use super::{Mutator, Shrinker};
use crate::program::Script;
use crate::program::edit;
use crate::search::rng::Rng;

/// The fewest and the most candidates that one walk tries. Longer scripts have more ways to go.
const WALK: (usize, usize) = (600, 5_000);

impl Shrinker<'_> {
    /// Whether it found a script with fewer calls.
    pub(super) fn walk(&mut self) -> bool {
        let calls = self.size.calls;
        if !(3..=24).contains(&calls) {
            return false;
        }
        let (mut rng, mut mutator) = (Rng::new(calls as u64), Mutator::new(self.table));
        let end = ATTEMPTS.min(self.attempts + (calls.pow(5) / 4).clamp(WALK.0, WALK.1));
        let mut here = self.best.clone();
        edit::unroll(self.table, &mut here);
        while self.attempts < end {
            let mut next = here.clone();
            // Half the time the call goes first, and the changes try to make up for it.
            if rng.percent(50) {
                let at = rng.below(next.steps.len());
                edit::remove(self.table, &mut next, at..at + 1, rng.below(2));
            }
            for _ in 0..=rng.below(2) {
                mutator.nudge(&mut next, rng.word(), SMALL_MAX_LEN);
            }
            if next.calls() > calls + 2 {
                self.attempts += 1;
                continue;
            }
            let Some(next) = self.failing(next).map(|failing| self.trimmed(failing, &mut rng)) else {
                continue;
            };
            if next.calls() < calls {
                return self.adopt(next);
            }
            if next.calls() <= calls + 1 {
                here = next;
            }
        }
        false
    }

    /// `failing`, without each call that it fails without.
    fn trimmed(&mut self, mut failing: Script, rng: &mut Rng) -> Script {
        for at in (0..=failing.steps.len()).rev() {
            let mut shorter = failing.clone();
            if at < shorter.steps.len() {
                edit::remove(self.table, &mut shorter, at..at + 1, rng.below(2));
            } else {
                edit::prune(self.table, &mut shorter);
            }
            if shorter.calls() < failing.calls() {
                failing = self
                    .failing(shorter)
                    .filter(|shorter| shorter.calls() < failing.calls())
                    .unwrap_or(failing);
            }
        }
        failing
    }
}
