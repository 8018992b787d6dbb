//! Tests of single passes, and of what the shrinker runs.

use std::collections::HashSet;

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

/// A test that notes each candidate that it is given.
struct Recording<F> {
    fails: F,
    given: Vec<Script>,
    is_slow: bool,
}

impl<F: Fn(&Script) -> bool> Test for Recording<F> {
    fn run(&mut self, candidate: Script) -> Option<Script> {
        self.given.push(candidate.clone());
        (self.fails)(&candidate).then_some(candidate)
    }

    fn is_slow(&self) -> bool {
        self.is_slow
    }
}

/// Shrinks a script that fails while it has a key of at least 10 and a greater one after that.
fn recorded(is_slow: bool) -> (Vec<Script>, Counts) {
    let fails = |script: &Script| keys(script).windows(2).any(|pair| 10 <= pair[0] && pair[0] < pair[1]);
    let mut test = Recording { fails, given: Vec::new(), is_slow };
    let mut counts = Counts::default();
    let shrunk = Shrinker::new(table(), puts(&[7, 500, 900, 3, 3]), &mut test).run_counting(&mut counts);
    assert_eq!(keys(&shrunk), [10, 11]);
    (test.given, counts)
}

#[test]
fn the_passes_run_no_candidate_twice_and_count_each_run() {
    let (given, counts) = recorded(true);
    assert_eq!(HashSet::<&Script>::from_iter(&given).len(), given.len());
    let total =
        |count: fn(&PassCounts) -> usize| counts.passes.iter().map(|(_, pass)| count(pass)).sum::<usize>();
    assert_eq!(total(|pass| pass.runs), given.len());
    assert!(total(|pass| pass.cached) > 0 && total(|pass| pass.kept) > 0);
}

#[test]
fn a_candidate_that_is_no_smaller_is_not_run() {
    let mut test = Recording { fails: |_: &Script| true, given: Vec::new(), is_slow: false };
    let mut shrinker = Shrinker::new(table(), puts(&[5]), &mut test);
    assert!(!shrinker.try_edit(|_, script| *script = puts(&[6])));
    assert_eq!(shrinker.counts, PassCounts { no_smaller: 1, ..PassCounts::default() });
    assert_eq!(test.given, []);
}

#[test]
fn there_is_no_walk_while_runs_are_slow() {
    let walks = |is_slow| recorded(is_slow).1.passes.iter().any(|(name, _)| *name == "random_walk");
    assert!(walks(false));
    assert!(!walks(true));
}

#[test]
fn two_numbers_fall_together_and_keep_their_difference() {
    let fails = |script: &Script| matches!(keys(script)[..], [low, high] if low >= 100 && high - low == 777);
    assert_eq!(after_pass(numbers::keep_difference, puts(&[90_000, 90_777]), fails), puts(&[100, 877]));
}

#[test]
fn a_number_gives_to_another_and_their_sum_stays() {
    let fails = |script: &Script| matches!(keys(script)[..], [first, second] if first.min(second) >= 3 && first + second == 1000);
    assert_eq!(after_pass(numbers::keep_sum, puts(&[400, 600]), fails), puts(&[3, 997]));
}
