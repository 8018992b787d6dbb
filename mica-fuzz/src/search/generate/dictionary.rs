//! The constants that comparison hints have revealed.
//!
//! An argument that has matched a constant of the code under test is from then on drawn for that argument now and
//! then, in any script. A bug that needs the constant and a deep state is then within reach of a fresh program.

use crate::model::Data;
use crate::program::Step;
use crate::search::rng::Rng;
use crate::search::tuning::calls::{COMMON_NUMBERS, FROM_DICTIONARY};

const MOST_ENTRIES: usize = 256;

#[derive(Default)]
pub struct Dictionary {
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
    /// Notes that the data at position `node` in `step` has matched a constant.
    pub fn note(&mut self, step: &Step, node: usize) {
        // Only a whole argument can be put into another call.
        let Some(argument) = argument_at(step, node) else { return };
        let entry = Entry { method: step.method, argument, value: step.args[argument].clone() };
        let is_rare = matches!(entry.value, Data::Int(value) if !COMMON_NUMBERS.contains(&value));
        if is_rare && self.entries.len() < MOST_ENTRIES && !self.entries.contains(&entry) {
            self.entries.push(entry);
        }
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
