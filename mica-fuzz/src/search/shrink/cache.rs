//! What came of the candidates that have been run, so that passes which propose the same one share a run.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::program::Script;

/// The hash of a script. The cache keeps no candidate whole, since one may take megabytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub fn of(script: &Script) -> Self {
        let mut hasher = DefaultHasher::new();
        script.hash(&mut hasher);
        Self(hasher.finish())
    }
}

#[derive(Default)]
pub struct Cache {
    passed: HashSet<Key>,
    /// The script that the test returned for each candidate that has failed since the best script last changed.
    failed: HashMap<Key, Script>,
}

impl Cache {
    pub fn has_passed(&self, key: Key) -> bool {
        self.passed.contains(&key)
    }

    pub fn failure(&self, key: Key) -> Option<&Script> {
        self.failed.get(&key)
    }

    pub fn record(&mut self, key: Key, failing: Option<&Script>) {
        if let Some(failing) = failing {
            self.failed.insert(key, failing.clone());
        } else {
            self.passed.insert(key);
        }
    }

    /// Frees the failing scripts. Once there is a smaller one, they are seldom proposed again.
    pub fn forget_failures(&mut self) {
        self.failed.clear();
    }
}
