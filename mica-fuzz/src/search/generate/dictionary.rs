//! The constants that comparison hints have revealed.
//!
//! A value that is hinted twice for one place is a constant of the code under test. From then on it is drawn
//! for that argument in any script.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::model::Data;
use crate::program::Step;
use crate::search::rng::Rng;
use crate::search::tuning::calls::FROM_DICTIONARY;

const MOST_ENTRIES: usize = 256;
const MOST_HINTED: usize = 4096;

#[derive(Default)]
pub struct Dictionary {
    /// The hash of each value that has been hinted, with its place.
    hinted: BTreeSet<u64>,
    entries: Vec<Entry>,
}

#[derive(PartialEq)]
struct Entry {
    method: usize,
    argument: usize,
    value: Data,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Dictionary {
    /// Notes that `value` was hinted for the data at position `node` in `step`. Returns whether that is new.
    pub fn note(&mut self, step: &Step, node: usize, value: &Data) -> bool {
        if self.hinted.len() > MOST_HINTED {
            self.hinted.clear();
        }
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one((step.method, node, value));
        if self.hinted.insert(hash) {
            return true;
        }
        // Only a whole argument can be put into another call.
        if let Some(argument) = argument_at(step, node) {
            let entry = Entry { method: step.method, argument, value: value.clone() };
            if self.entries.len() < MOST_ENTRIES && !self.entries.contains(&entry) {
                self.entries.push(entry);
            }
        }
        false
    }

    /// Whether an argument of `step` is a known constant.
    pub fn has_entry_in(&self, step: &Step) -> bool {
        self.entries
            .iter()
            .any(|entry| entry.method == step.method && step.args[entry.argument] == entry.value)
    }

    /// Now and then, replaces one of the arguments of a call of `method` by a known constant.
    #[inline(always)]
    pub fn maybe_apply(&self, method: usize, args: &mut [Data], rng: &mut Rng) {
        if !self.entries.is_empty() && rng.percent(FROM_DICTIONARY) {
            self.apply(method, args, rng);
        }
    }

    #[inline(never)]
    fn apply(&self, method: usize, args: &mut [Data], rng: &mut Rng) {
        if let Some(entry) = rng.choose_from(self.entries.iter().filter(|entry| entry.method == method)) {
            args[entry.argument] = entry.value.clone();
        }
    }
}

/// Which argument of `step` the data at position `node` is, unless it lies inside one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn argument_at(step: &Step, node: usize) -> Option<usize> {
    let mut nodes_before = 0;
    for (argument, arg) in step.args.iter().enumerate() {
        if nodes_before == node {
            return Some(argument);
        }
        arg.visit(&mut |_| nodes_before += 1);
    }
    None
}
