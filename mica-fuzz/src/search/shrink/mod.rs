//! Makes a failing script as small as it will go.
//!
//! The shrinker runs its passes until none finds anything smaller. A random walk then looks for a way out of
//! that local minimum, and if it finds one the passes start again.

mod arguments;
mod loops;
mod operands;
mod size;
mod steps;
mod walk;

use self::size::Size;
use super::tuning::shrinking::{MOST_ATTEMPTS, MOST_LISTED};
use crate::model::Table;
use crate::program::Script;

/// The passes, in the order in which they run. Each tries edits of the best script, by [`Shrinker::try_edit`].
const PASSES: &[fn(&mut Shrinker<'_>)] = &[
    operands::bind_all_results,
    steps::prune,
    steps::remove_runs,
    loops::shorten,
    steps::remove_pairs,
    steps::add_up_pairs,
    operands::rewire,
    operands::use_empty_constructors,
    arguments::renumber,
    arguments::simplify_each,
    loops::merge_and_roll,
    loops::unroll_and_remove,
];

/// Given a candidate that still fails, the test returns that candidate or another script that fails.
type Test<'t> = &'t mut dyn FnMut(Script) -> Option<Script>;

/// A search for the smallest script that fails a test.
pub(crate) struct Shrinker<'t> {
    table: &'static Table,
    /// The smallest failing script so far, and its size.
    best: Script,
    size: Size,
    test: Test<'t>,
    attempts: usize,
}

impl<'t> Shrinker<'t> {
    pub fn new(table: &'static Table, failing: Script, test: Test<'t>) -> Self {
        Self { table, size: Size::of(table, &failing), best: failing, test, attempts: 0 }
    }

    pub fn run(mut self) -> Script {
        self.run_passes();
        while walk::find_fewer_calls(&mut self) {
            self.run_passes();
        }
        self.best
    }

    /// The smaller scripts that one edit makes of `script`, boldest first, for a caller that tests them itself.
    pub fn candidates(table: &'static Table, script: &Script) -> Vec<Script> {
        let size = Size::of(table, script);
        let mut candidates = Vec::new();
        let mut collect = |candidate: Script| {
            if candidates.len() < MOST_LISTED && Size::of(table, &candidate) < size {
                candidates.push(candidate);
            }
            None
        };
        Shrinker::new(table, script.clone(), &mut collect).run_passes();
        candidates
    }

    fn run_passes(&mut self) {
        loop {
            let before = self.size.clone();
            for pass in PASSES {
                pass(self);
            }
            if self.size == before {
                break;
            }
        }
    }

    /// Tests the best script with `edit` made to it, and keeps the outcome if that fails and is smaller. The edit
    /// has to leave the script well typed.
    fn try_edit(&mut self, edit: impl FnOnce(&Table, &mut Script)) -> bool {
        if self.attempts > MOST_ATTEMPTS {
            return false;
        }
        let mut candidate = self.best.clone();
        edit(self.table, &mut candidate);
        if candidate == self.best {
            return false;
        }
        match self.test(candidate) {
            Some(failing) => self.keep_if_smaller(failing),
            None => false,
        }
    }

    /// Returns a failing script if `candidate` fails, and there are attempts left.
    fn test(&mut self, candidate: Script) -> Option<Script> {
        self.attempts += 1;
        if self.attempts > MOST_ATTEMPTS || candidate.steps.is_empty() {
            return None;
        }
        (self.test)(candidate)
    }

    fn keep_if_smaller(&mut self, failing: Script) -> bool {
        let size = Size::of(self.table, &failing);
        if size >= self.size {
            return false;
        }
        self.best = failing;
        self.size = size;
        true
    }

    /// The steps of the best script. Any edit that is kept may lower the count, also in the middle of a pass.
    fn step_count(&self) -> usize {
        self.best.steps.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Data;
    use crate::search::fixture::{script, table};

    /// Runs one pass over `start`, where a script fails if `fails` says so.
    fn after_pass(pass: fn(&mut Shrinker<'_>), start: Script, fails: impl Fn(&Script) -> bool) -> Script {
        let mut test = |candidate: Script| if fails(&candidate) { Some(candidate) } else { None };
        let mut shrinker = Shrinker::new(table(), start, &mut test);
        pass(&mut shrinker);
        shrinker.best
    }

    fn puts(keys: &[i128]) -> Script {
        script(&Vec::from_iter(keys.iter().map(|&key| ("put", Data::Int(key)))))
    }

    /// The literal integers in `script`.
    fn keys(script: &Script) -> Vec<i128> {
        let args = script.steps.iter().flat_map(|step| &step.args);
        args.filter(|arg| matches!(arg, Data::Int(_))).map(Data::int).collect()
    }

    #[test]
    fn steps_that_do_not_matter_are_removed() {
        let fails = |script: &Script| keys(script).contains(&3) && keys(script).contains(&6);
        assert_eq!(after_pass(steps::remove_runs, puts(&[1, 2, 3, 4, 5, 6, 7]), fails), puts(&[3, 6]));
    }

    #[test]
    fn steps_that_only_go_together_are_removed_together() {
        let fails = |script: &Script| keys(script) == [1, 2, 3] || keys(script) == [2];
        assert_eq!(after_pass(steps::remove_runs, puts(&[1, 2, 3]), fails), puts(&[1, 2, 3]));
        assert_eq!(after_pass(steps::remove_pairs, puts(&[1, 2, 3]), fails), puts(&[2]));
    }

    #[test]
    fn two_calls_become_one_when_only_their_sum_matters() {
        let fails = |script: &Script| keys(script).iter().sum::<i128>() == 5;
        assert_eq!(after_pass(steps::add_up_pairs, puts(&[2, 3]), fails), puts(&[5]));
    }

    #[test]
    fn renumbering_keeps_the_order_and_the_ties() {
        assert_eq!(after_pass(arguments::renumber, puts(&[900, 40, 900, 77]), |_| true), puts(&[2, 0, 2, 1]));
    }

    #[test]
    fn equal_arguments_fall_together_to_the_threshold() {
        let fails =
            |script: &Script| matches!(keys(script)[..], [first, second] if first == second && first >= 1000);
        assert_eq!(after_pass(arguments::simplify_each, puts(&[70_000, 70_000]), fails), puts(&[1000, 1000]));
    }

    #[test]
    fn a_loop_is_cut_to_the_threshold() {
        let mut start = puts(&[0]);
        start.steps[1].iterations = 5000;
        let shrunk = after_pass(loops::shorten, start, |script| script.steps[1].iterations >= 129);
        assert_eq!(shrunk.steps[1].iterations, 129);
    }

    #[test]
    fn the_passes_together_make_one_loop_of_many_calls() {
        let mut test = |candidate: Script| if candidate.calls() >= 10 { Some(candidate) } else { None };
        let shrunk = Shrinker::new(table(), puts(&[9; 30]), &mut test).run();
        assert_eq!(shrunk.calls(), 10);
        assert!(shrunk.steps.len() <= 3, "{shrunk:?}");
    }
}
