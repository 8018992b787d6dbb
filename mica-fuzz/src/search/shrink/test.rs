//! What the shrinker asks of its caller, who does the running.

use crate::program::Script;
use crate::search::tuning::shrinking::MOST_LISTED;

/// Decides which candidates still fail, and how much more shrinking is worth its cost.
pub(crate) trait Test {
    /// If `candidate` fails, returns it or another script that fails in the same way.
    fn run(&mut self, candidate: Script) -> Option<Script>;

    /// Whether the shrinker has to stop with what it has.
    fn is_spent(&self) -> bool {
        false
    }

    /// Whether runs take so long that a random walk would cost more than it is likely to gain.
    fn is_slow(&self) -> bool {
        false
    }
}

impl<F: FnMut(Script) -> Option<Script>> Test for F {
    fn run(&mut self, candidate: Script) -> Option<Script> {
        self(candidate)
    }
}

/// A test that passes every candidate, and keeps it.
#[derive(Default)]
pub(super) struct Collector {
    pub candidates: Vec<Script>,
}

impl Test for Collector {
    fn run(&mut self, candidate: Script) -> Option<Script> {
        self.candidates.push(candidate);
        None
    }

    fn is_spent(&self) -> bool {
        self.candidates.len() >= MOST_LISTED
    }
}
