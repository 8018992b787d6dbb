//! Makes a failing script as small as it will go.
//!
//! The design is that of Hypothesis. Named passes edit the best script until none finds anything smaller, and a
//! candidate is run only if it is smaller and new. A random walk then looks for a way out of that local minimum,
//! and if it finds one the passes start again.

mod arguments;
mod blocks;
mod cache;
mod counts;
mod faults;
mod lists;
mod loops;
mod numbers;
mod operands;
mod related;
mod sequence;
mod size;
mod steps;
mod test;
#[cfg(test)]
mod tests;
mod walk;

use self::cache::{Cache, Key};
pub(crate) use self::counts::{Counts, PassCounts};
use self::size::Size;
use self::test::Collector;
pub(crate) use self::test::Test;
use super::tuning::shrinking::MOST_RUNS;
use crate::model::Table;
use crate::program::Script;

/// A pass tries edits of the best script, by [`Shrinker::try_edit`].
type Pass = fn(&mut Shrinker<'_>);

/// The passes, in the order in which they run, each with its name in the counts.
const PASSES: &[(&str, Pass)] = &[
    ("bind_results", operands::bind_all_results),
    ("prune", steps::prune),
    ("simplify_fault", faults::simplify),
    ("remove_steps", steps::remove_runs),
    ("shorten_loops", loops::shorten),
    ("remove_pairs", steps::remove_pairs),
    ("add_up_pairs", steps::add_up_pairs),
    ("rewire", operands::rewire),
    ("empty_constructors", operands::use_empty_constructors),
    ("other_makers", operands::use_other_makers),
    ("renumber", arguments::renumber),
    ("remove_with_positions", lists::remove_with_positions),
    ("remove_shared_runs", related::remove_shared_runs),
    ("simplify_arguments", arguments::simplify_each),
    ("rename_characters", related::rename_characters),
    ("merge_items", lists::merge_neighbours),
    ("move_items", lists::move_items),
    ("absorb_calls", lists::absorb_calls),
    ("keep_difference", numbers::keep_difference),
    ("keep_sum", numbers::keep_sum),
    ("swap_parts", arguments::swap_parts),
    ("merge_loops", loops::merge_and_roll),
    ("unroll_loops", loops::unroll_and_remove),
    ("simplify_elements", blocks::simplify_elements),
    ("shorten_handle_lists", blocks::shorten_lists),
    ("roll_blocks", blocks::roll),
    ("unroll_blocks", blocks::unroll),
];

/// A search for the smallest script that fails a test.
pub(crate) struct Shrinker<'t> {
    table: &'static Table,
    /// The smallest failing script so far, and its size.
    best: Script,
    size: Size,
    test: &'t mut dyn Test,
    cache: Cache,
    /// The candidates that all passes have run.
    runs: usize,
    /// The counts of the pass that is under way.
    counts: PassCounts,
}

impl<'t> Shrinker<'t> {
    pub fn new(table: &'static Table, failing: Script, test: &'t mut dyn Test) -> Self {
        Self {
            table,
            size: Size::of(table, &failing),
            best: failing,
            test,
            cache: Cache::default(),
            runs: 0,
            counts: PassCounts::default(),
        }
    }

    pub fn run(self) -> Script {
        self.run_counting(&mut Counts::default())
    }

    /// Does as [`run`](Self::run), and adds what each pass did to `counts`.
    pub fn run_counting(mut self, counts: &mut Counts) -> Script {
        loop {
            self.run_passes(counts);
            let calls = self.size.calls;
            self.run_pass("random_walk", walk::find_fewer_calls, counts);
            if self.size.calls == calls {
                return self.best;
            }
        }
    }

    /// The smaller scripts that one edit makes of `script`, boldest first, for a caller that tests them itself.
    pub fn candidates(table: &'static Table, script: &Script) -> Vec<Script> {
        let mut collector = Collector::default();
        Shrinker::new(table, script.clone(), &mut collector).run_passes(&mut Counts::default());
        // A script with its loops written out is run only as a way to smaller ones.
        let size = Size::of(table, script);
        collector.candidates.retain(|candidate| Size::of(table, candidate) < size);
        collector.candidates
    }

    fn run_passes(&mut self, counts: &mut Counts) {
        loop {
            let before = self.size.clone();
            for &(name, pass) in PASSES {
                self.run_pass(name, pass, counts);
            }
            if self.size == before {
                break;
            }
        }
    }

    fn run_pass(&mut self, name: &'static str, pass: Pass, counts: &mut Counts) {
        if !self.is_spent() {
            pass(self);
            counts.add(name, std::mem::take(&mut self.counts));
        }
    }

    fn is_spent(&self) -> bool {
        self.runs >= MOST_RUNS || self.test.is_spent()
    }

    /// Makes `edit` to the best script. If the result is smaller and fails, it becomes the best. The edit has to
    /// leave the script well typed.
    fn try_edit(&mut self, edit: impl FnOnce(&Table, &mut Script)) -> bool {
        if self.is_spent() {
            return false;
        }
        let mut candidate = self.best.clone();
        edit(self.table, &mut candidate);
        if candidate == self.best {
            return false;
        }
        if Size::of(self.table, &candidate) >= self.size {
            self.counts.no_smaller += 1;
            return false;
        }
        match self.test(candidate) {
            Some(failing) => self.keep_if_smaller(failing),
            None => false,
        }
    }

    /// Returns a failing script if `candidate` fails, whatever its size, unless the shrinker is spent.
    fn test(&mut self, candidate: Script) -> Option<Script> {
        if self.is_spent() || candidate.steps.is_empty() {
            return None;
        }
        let key = Key::of(&candidate);
        if self.cache.has_passed(key) {
            self.counts.cached += 1;
            return None;
        }
        if let Some(failing) = self.cache.failure(key) {
            self.counts.cached += 1;
            return Some(failing.clone());
        }
        self.runs += 1;
        self.counts.runs += 1;
        let failing = self.test.run(candidate);
        self.cache.record(key, failing.as_ref());
        failing
    }

    fn keep_if_smaller(&mut self, failing: Script) -> bool {
        let size = Size::of(self.table, &failing);
        if size >= self.size {
            return false;
        }
        self.best = failing;
        self.size = size;
        self.counts.kept += 1;
        self.cache.forget_failures();
        true
    }

    /// The steps of the best script. Any edit that is kept may lower the count, also in the middle of a pass.
    fn step_count(&self) -> usize {
        self.best.steps.len()
    }
}
