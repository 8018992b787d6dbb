//! What baits have caught. A value that two different baits lead to is a constant of the code under test,
//! and is from then on drawn for that argument in any script.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use crate::model::Data;
use crate::program::Step;
use crate::search::rng::Rng;

const MOST_KNOWN: usize = 256;
const MOST_CAUGHT: usize = 4096;

#[derive(Default)]
pub(super) struct Constants {
    /// The hash of each value that has been caught, with its place.
    caught: BTreeSet<u64>,
    known: Vec<Constant>,
}

#[derive(PartialEq)]
struct Constant {
    method: usize,
    argument: usize,
    value: Data,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Constants {
    /// Notes a value for the data at position `node` in `step`, and says whether it is the first time.
    pub fn note(&mut self, step: &Step, node: usize, value: &Data) -> bool {
        if self.caught.len() > MOST_CAUGHT {
            self.caught.clear();
        }
        let is_new = self.caught.insert(BuildHasherDefault::<DefaultHasher>::default().hash_one((
            step.method,
            node,
            value,
        )));
        // Only a whole argument can be put into another call.
        let mut position = 0;
        for (argument, arg) in step.args.iter().enumerate() {
            if position == node && !is_new && self.known.len() < MOST_KNOWN {
                let constant = Constant { method: step.method, argument, value: value.clone() };
                self.known.extend((!self.known.contains(&constant)).then_some(constant));
            }
            arg.visit(&mut |_| position += 1);
        }
        is_new
    }

    pub fn are_in(&self, step: &Step) -> bool {
        self.known.iter().any(|known| known.method == step.method && step.args[known.argument] == known.value)
    }

    /// Now and then, puts a constant among the arguments of a call of `method`.
    #[inline(always)]
    pub fn sprinkle(&self, method: usize, args: &mut [Data], rng: &mut Rng) {
        if !self.known.is_empty() && rng.percent(35) {
            self.put_one(method, args, rng);
        }
    }

    #[inline(never)]
    fn put_one(&self, method: usize, args: &mut [Data], rng: &mut Rng) {
        let fitting = || self.known.iter().filter(|known| known.method == method);
        if let Some(known) = fitting().nth(rng.below(fitting().count())) {
            args[known.argument] = known.value.clone();
        }
    }
}
