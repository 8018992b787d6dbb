//! Random changes to a script that keep it well typed.
//!
//! To add a mutation, give it a variant and a weight in [`tuning`], and a line in [`Mutator::apply`].

mod arguments;
mod blocks;
mod extend;
mod literals;
mod steps;

pub(crate) use self::extend::Extension;
use super::byte_edits::{ByteMutator, Pool};
use super::byte_strings::{is_byte_string, to_bytes};
use super::generate::Generator;
use super::rng::Rng;
use super::tuning::blocks::MUTATE_BLOCKS;
use super::tuning::literals::{MOST_TEXTS, MOST_TOKENS};
use super::tuning::mutation::{self as tuning, Mutation};
use super::tuning::sizes::SMALL_MAX_LEN;
use crate::config::AblationFlag;
use crate::model::{Data, Form, Table};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};

pub(crate) struct Mutator {
    table: &'static Table,
    pub generator: Generator,
    rng: Rng,
    /// The bound on the loops, lists and strings that the current mutation adds.
    max_len: usize,
    /// Whether the current mutation favours the end of the script.
    aims_at_end: bool,
    has_final_queries: bool,
    /// The words of `-dict`, and the strings that the code under test compares its input with.
    tokens: Pool,
    /// The byte strings of the corpus, and the samples.
    texts: Pool,
    /// Those of them that have reached a new edge.
    novel_texts: Pool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mutator {
    pub fn new(table: &'static Table) -> Self {
        let generator = Generator::new(table);
        Self {
            table,
            has_final_queries: generator.has_final_queries(),
            generator,
            rng: Rng::new(0),
            max_len: SMALL_MAX_LEN,
            aims_at_end: false,
            tokens: Pool::new(MOST_TOKENS),
            texts: Pool::new(MOST_TEXTS),
            novel_texts: Pool::new(MOST_TEXTS),
        }
    }

    fn begin(&mut self, seed: u64, max_len: usize) {
        self.rng = Rng::new(seed);
        self.max_len = max_len;
        self.aims_at_end = false;
    }

    /// Changes the calls of `script`, mostly at its end. No loop that it already has gets shorter.
    pub fn mutate_structure(&mut self, script: &mut Script, seed: u64) {
        self.begin(seed, SMALL_MAX_LEN);
        self.aims_at_end = AblationFlag::Aim.is_on();
        for _ in 0..(1 + self.rng.geometric()).min(tuning::MOST_STACKED) {
            let mutation = match self.rng.weighted(&tuning::MUTATIONS) {
                _ if script.steps.is_empty() => Mutation::InsertCalls(1),
                _ if script.steps.len() > tuning::LONG_SCRIPT => Mutation::RemoveSteps,
                Mutation::ToggleProbes if !AblationFlag::Probes.is_on() => Mutation::Small,
                drawn => drawn,
            };
            self.apply(mutation, script);
        }
    }

    /// Inserts a loop of at most `max_len` iterations, and a few calls after it.
    pub fn insert_loop(&mut self, script: &mut Script, seed: u64, max_len: usize) {
        self.begin(seed, max_len);
        steps::insert_loop(self, script);
    }

    /// Changes one literal, mostly of the last call. Returns false if the script has no literal.
    pub fn mutate_literal(&mut self, script: &mut Script, seed: u64, byte_mutator: ByteMutator<'_>) -> bool {
        self.begin(seed, SMALL_MAX_LEN);
        literals::mutate(self, script, byte_mutator)
    }

    /// The ways to extend `script` at its end. The last is the most promising.
    pub fn extensions(&mut self, script: &Script, seed: u64) -> Vec<Extension> {
        self.begin(seed, SMALL_MAX_LEN);
        extend::extensions(self, script)
    }

    /// Extends `script`, and returns the first step that has changed.
    pub fn extend(&mut self, script: &mut Script, extension: Extension, seed: u64) -> usize {
        self.begin(seed, SMALL_MAX_LEN);
        extend::extend(self, script, extension)
    }

    /// Makes `token` one of the words that are put into texts.
    pub fn learn_token(&mut self, token: &[u8]) {
        self.tokens.add(token, &mut self.rng);
    }

    /// Makes the byte strings of `script` a source of pieces for others.
    pub fn learn_texts(&mut self, script: &Script, has_new_edge: bool) {
        for step in &script.steps {
            for (shape, arg) in self.table.methods[step.method].shapes().zip(&step.args) {
                shape.visit(arg, &mut |shape, data| {
                    if is_byte_string(shape.resolved(), data) {
                        let bytes = to_bytes(data);
                        self.texts.add(&bytes, &mut self.rng);
                        if has_new_edge {
                            self.novel_texts.add(&bytes, &mut self.rng);
                        }
                    }
                });
            }
        }
    }

    /// Notes that the literal at `site` has matched a constant of the code under test.
    pub fn learn_constant(&mut self, script: &Script, site: Site) {
        if let Some(step) = script.steps.get(site.step) {
            self.generator.builder.dictionary.note(step, site.node);
        }
    }

    /// Makes one of the small mutations, which touch one call.
    pub(super) fn mutate_slightly(&mut self, script: &mut Script, seed: u64) {
        self.begin(seed, SMALL_MAX_LEN);
        if !script.steps.is_empty() {
            self.apply(Mutation::Small, script);
        }
    }

    /// Makes a change that is likely to shorten the encoded script.
    pub fn reduce(&mut self, script: &mut Script, seed: u64) {
        self.begin(seed, SMALL_MAX_LEN);
        let has_no_fixed_width = |_: &Form, data: &Data| !matches!(data, Data::Int(_) | Data::Var(_));
        if let Some(site) = self.choose_site(script, has_no_fixed_width)
            && self.rng.percent(tuning::REDUCE_ARGUMENT)
        {
            arguments::simplify(self, script, site);
        } else if !script.steps.is_empty() {
            steps::remove(self, script);
        }
    }

    /// Applies `mutation` to a script that is not empty.
    fn apply(&mut self, mutation: Mutation, script: &mut Script) {
        match mutation {
            Mutation::InsertCalls(most) => steps::insert_calls(self, script, most),
            Mutation::InsertLoop => {
                let changes_blocks = self.table.has_handles() && self.rng.percent(MUTATE_BLOCKS);
                if !(changes_blocks && blocks::mutate(self, script)) {
                    steps::insert_loop(self, script);
                }
            }
            Mutation::RemoveSteps => steps::remove(self, script),
            Mutation::DuplicateSteps => steps::duplicate(self, script),
            Mutation::ToggleProbes => script.probes = !script.probes,
            Mutation::Small => {
                let small = self.rng.weighted(&tuning::SMALL_MUTATIONS);
                self.apply(small, script);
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

    /// A position for new steps, which is never inside the body of a loop.
    fn choose_insertion_point(&mut self, script: &Script) -> usize {
        let end = script.steps.len();
        if self.aims_at_end && self.rng.percent(tuning::AIM_AT_END) {
            return end;
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::table;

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
            mutator.apply(mutation, &mut mutated);
            if mutated != original {
                unseen.retain(|&other| other != mutation);
            }
        }
        panic!("{:?} changes nothing", unseen[0]);
    }
}
