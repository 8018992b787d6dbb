//! Mica's own index of the corpus: decoded programs, each with the time that has gone into mutating it.

use std::time::Duration;

use crate::program::Script;
use crate::search::rng::Rng;
use crate::search::tuning::scheduling as tuning;

/// A minimized program. Its last step is the call that earned it its place.
pub(super) struct Entry {
    pub script: Script,
    /// Whether it reached a new edge, and not only a new count of an old one.
    has_new_edge: bool,
    spent: Duration,
}

#[derive(Default)]
pub(super) struct Corpus {
    entries: Vec<Entry>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Corpus {
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn script(&self, entry: usize) -> &Script {
        &self.entries[entry].script
    }

    /// Adds an entry. In a full corpus it takes the place of one that has had much time.
    pub fn add(&mut self, script: Script, has_new_edge: bool, rng: &mut Rng) {
        let entry = Entry { script, has_new_edge, spent: Duration::ZERO };
        if self.entries.len() < tuning::MOST_ENTRIES {
            return self.entries.push(entry);
        }
        let contenders = (0..tuning::CONTENDERS).map(|_| rng.below(self.entries.len()));
        let stalest = contenders.max_by_key(|&at| self.entries[at].spent).unwrap_or_default();
        self.entries[stalest] = entry;
    }

    /// The entry to mutate next: of a few, the one that has had the least time. New entries are often among the few.
    pub fn choose(&self, rng: &mut Rng) -> Option<usize> {
        let newest = self.entries.len().checked_sub(1)?;
        let mut best = if rng.percent(tuning::RECENT_CONTENDER) {
            let age = rng.mostly_below(tuning::RECENT_ENTRIES);
            newest.saturating_sub(age)
        } else {
            rng.below(self.entries.len())
        };
        for _ in 1..tuning::CONTENDERS {
            let contender = rng.below(self.entries.len());
            if self.entries[contender].spent < self.entries[best].spent {
                best = contender;
            }
        }
        Some(best)
    }

    /// Counts the time of one mutation of `entry`, and of running it.
    pub fn charge(&mut self, entry: usize, cost: Duration) {
        let entry = &mut self.entries[entry];
        entry.spent += if entry.has_new_edge { cost } else { cost * tuning::COST_WITHOUT_NEW_EDGE };
    }
}
