//! Random changes to a script that keep it well typed.
//!
//! To add a mutation, give it a variant and a weight in [`tuning`], and a line in [`Mutator::apply`].

mod arguments;
mod bytes;
mod colorize;
mod comparison;
mod steps;

use self::bytes::ByteMutator;
pub(crate) use self::colorize::{Colorized, Hint};
pub(crate) use self::comparison::Comparison;
use super::generate::Generator;
use super::rng::{Percent, Rng};
use super::tuning::mutation::{self as tuning, Mutation};
use super::tuning::sizes::{OPENING_PROGRAMS, SMALL_MAX_LEN};
use crate::config::AblationFlag;
use crate::model::{Data, Form, Table, Var};
use crate::program::edit::{self, Leftover, Site};
use crate::program::{Script, Step};

pub(crate) struct Mutator {
    table: &'static Table,
    generator: Generator,
    rng: Rng,
    /// The bound on the loops, lists and strings that the current mutation adds.
    max_len: usize,
    /// How often [`mutate`](Self::mutate) has been called.
    mutations: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mutator {
    pub fn new(table: &'static Table) -> Self {
        Self {
            table,
            generator: Generator::new(table),
            rng: Rng::new(0),
            max_len: SMALL_MAX_LEN,
            mutations: 0,
        }
    }

    /// Mutates `script`, or replaces it by a fresh one. No loop that this adds is longer than `max_len`.
    pub fn mutate(&mut self, script: &mut Script, seed: u64, max_len: usize, byte_mutator: ByteMutator<'_>) {
        self.rng = Rng::new(seed);
        self.max_len = max_len;
        self.mutations += 1;
        let drawn = self.rng.weighted(&tuning::MUTATIONS);
        let is_large = max_len > SMALL_MAX_LEN;
        if self.mutations <= OPENING_PROGRAMS && !is_large {
            *script = self.generator.opening(self.rng.word());
            return;
        }
        let fresh = if is_large { tuning::FRESH_SCRIPT_WHEN_LARGE } else { self.chance_of_fresh_script() };
        if script.steps.len() < 2 || self.rng.percent(fresh) {
            *script = self.generator.script(self.rng.word(), max_len);
            return;
        }
        let mutation = if is_large {
            Mutation::InsertLoop
        } else if script.steps.len() > tuning::LONG_SCRIPT {
            Mutation::RemoveSteps
        } else if is_ablated(drawn) {
            Mutation::Small
        } else {
            drawn
        };
        self.apply(mutation, script, byte_mutator);
    }

    /// Makes one of the small mutations, which touch one call.
    pub(super) fn mutate_slightly(&mut self, script: &mut Script, seed: u64) {
        self.rng = Rng::new(seed);
        self.max_len = SMALL_MAX_LEN;
        if !script.steps.is_empty() {
            self.apply(Mutation::Small, script, &mut |_, length| length);
        }
    }

    /// Makes a change that is likely to shorten the encoded script.
    pub fn reduce(&mut self, script: &mut Script, seed: u64) {
        self.rng = Rng::new(seed);
        let has_no_fixed_width = |_: &Form, data: &Data| !matches!(data, Data::Int(_) | Data::Var(_));
        if let Some(site) = self.choose_site(script, has_no_fixed_width)
            && self.rng.percent(tuning::REDUCE_ARGUMENT)
        {
            arguments::simplify(self, script, site);
        } else if !script.steps.is_empty() {
            steps::remove(self, script);
        }
    }

    /// Splices a run of the steps of `other` into `script`. They go on with the values that they find there.
    pub fn cross(&mut self, script: &mut Script, other: &Script, seed: u64) {
        self.rng = Rng::new(seed);
        let length = other.steps.len();
        let start = self.rng.below(length);
        let end =
            if self.rng.percent(tuning::CROSS_TO_END) { length } else { self.rng.between(start, length) };
        let mut run = edit::copies(&other.steps[start..end]);
        // A variable from before the run gets a label that no step has, so that `repair` finds it another.
        edit::redirect(
            &mut run,
            |var| if var.step < Step::FRESH { Var { step: u16::MAX, ..var } } else { var },
        );
        let at = self.choose_insertion_point(script);
        if self.rng.percent(tuning::CROSS_DROPS_TAIL) || script.steps.len() + run.len() > tuning::LONG_SCRIPT
        {
            script.steps.truncate(at);
        }
        edit::insert(self.table, script, at, run);
    }

    /// Applies `mutation` to a script that is not empty.
    fn apply(&mut self, mutation: Mutation, script: &mut Script, byte_mutator: ByteMutator<'_>) {
        match mutation {
            Mutation::MutateBytes => {
                if !bytes::mutate_literal(self, script, byte_mutator) {
                    self.apply(tuning::WITHOUT_LITERAL, script, byte_mutator);
                }
            }
            Mutation::InsertCalls(most) => steps::insert_calls(self, script, most),
            Mutation::InsertLoop => steps::insert_loop(self, script),
            Mutation::RemoveSteps => steps::remove(self, script),
            Mutation::DuplicateSteps => steps::duplicate(self, script),
            Mutation::ToggleProbes => script.probes = !script.probes,
            Mutation::Small => {
                let small = self.rng.weighted(&tuning::SMALL_MUTATIONS);
                self.apply(small, script, byte_mutator);
            }
            Mutation::RedrawArgument => arguments::redraw(self, script),
            Mutation::RewireOperand => arguments::rewire(self, script),
            Mutation::ReplaceCall => steps::replace_call(self, script),
            Mutation::MoveStep => steps::move_step(self, script),
            Mutation::ResizeLoop => {
                if !steps::resize_loop(self, script) {
                    arguments::redraw(self, script);
                }
            }
        }
    }

    fn chance_of_fresh_script(&self) -> Percent {
        let halved_after = tuning::FRESH_SCRIPT_HALVED_AFTER;
        tuning::FRESH_SCRIPT + tuning::FRESH_SCRIPT_AT_FIRST * halved_after / (halved_after + self.mutations)
    }

    /// A position for new steps, which is never inside the body of a loop.
    fn choose_insertion_point(&mut self, script: &Script) -> usize {
        let end = script.steps.len();
        let drawn = if self.rng.percent(tuning::INSERT_AT_END) { end } else { self.rng.between(0, end) };
        (drawn..end).find(|&at| !script.steps[at].joined).unwrap_or(end)
    }

    /// A place that passes `test`, if one of a few random steps has any.
    fn choose_site(&mut self, script: &Script, test: impl Fn(&Form, &Data) -> bool) -> Option<Site> {
        for _ in 0..tuning::SITE_TRIES.min(2 * script.steps.len()) {
            let step = self.rng.below(script.steps.len());
            if let Some(&site) = self.rng.choose(&edit::sites(self.table, script, step, &test)) {
                return Some(site);
            }
        }
        None
    }

    /// Sets the generator up to draw steps that go in before `script.steps[at]`.
    fn resume(&mut self, script: &Script, at: usize) {
        self.generator.builder.resume(self.rng.word(), self.max_len, script, at);
    }

    #[inline(always)]
    fn finish(&self, script: &mut Script, leftover: Leftover) {
        edit::finish(self.table, script, leftover);
    }
}

#[inline(always)]
fn is_ablated(mutation: Mutation) -> bool {
    match mutation {
        Mutation::MutateBytes => !AblationFlag::ByteMutation.is_on(),
        Mutation::ToggleProbes => !AblationFlag::Probes.is_on(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::{script, table};

    #[test]
    fn every_mutation_in_the_tables_changes_some_script() {
        let mut mutator = Mutator::new(table());
        let mut generator = Generator::new(table());
        let mut rng = Rng::new(0);
        let mut unseen: Vec<Mutation> = Vec::new();
        for table in [&tuning::MUTATIONS, &tuning::SMALL_MUTATIONS] {
            unseen.extend((0..1000).map(|_| rng.weighted(table)));
        }
        for seed in 0..200 {
            let Some(&mutation) = unseen.first() else { return };
            let original = generator.script(seed, 70);
            let mut mutated = original.clone();
            mutator.apply(mutation, &mut mutated, &mut |bytes, length| {
                bytes[0] ^= 1;
                length
            });
            if mutated != original {
                unseen.retain(|&other| other != mutation);
            }
        }
        panic!("{:?} changes nothing", unseen[0]);
    }

    #[test]
    fn byte_mutation_writes_back_what_libfuzzer_made() {
        let mut mutated = script(&[("rename", Data::Text("old".into()))]);
        Mutator::new(table()).apply(Mutation::MutateBytes, &mut mutated, &mut |bytes, length| {
            bytes[length..length + 2].copy_from_slice(b"er");
            length + 2
        });
        assert_eq!(mutated, script(&[("rename", Data::Text("older".into()))]));
    }
}
