//! The executor, the observers and the oracle, on short scripts written by hand.

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
use std::time::{Duration, Instant};

use super::*;
use crate::Signature;
use crate::model::{Data, Stride, Var};
use crate::program::{Script, Step};
use crate::search::Generator;

#[crate::signature]
trait Counter {
    fn new() -> Self;
    fn add(&mut self, amount: u8);
    /// Panics, after it has changed the two sides in different ways.
    fn fail(&mut self, unused: bool);
    fn is(&self, total: u32) -> bool;
    fn peek(&self) -> bool;
    fn total(&self) -> u32;
}

const SOUND: u8 = 0;
/// `total` is wrong from 10 on.
const WRONG_TOTAL: u8 = 1;
/// `add(7)` panics.
const PANICS: u8 = 2;
/// `is` is wrong once `peek` has been called.
const STALE_CACHE: u8 = 3;
/// `is` is wrong on the first call in the process.
const FLAKY: u8 = 4;
const DROP_PANICS: u8 = 5;

struct Sum<const BUG: u8> {
    total: u32,
    peeked: Cell<bool>,
}

impl<const BUG: u8> Counter for Sum<BUG> {
    fn new() -> Self {
        Self { total: 0, peeked: Cell::new(false) }
    }

    fn add(&mut self, amount: u8) {
        assert!(BUG != PANICS || amount != 7, "seven");
        self.total += u32::from(amount);
    }

    fn fail(&mut self, _: bool) {
        self.total += u32::from(BUG);
        panic!("both sides fail");
    }

    fn is(&self, total: u32) -> bool {
        static FLAKES: AtomicU8 = AtomicU8::new(1);
        let is_wrong =
            (BUG == STALE_CACHE && self.peeked.get()) || (BUG == FLAKY && FLAKES.swap(0, SeqCst) == 1);
        (self.total == total) != is_wrong
    }

    fn peek(&self) -> bool {
        self.peeked.set(true);
        true
    }

    fn total(&self) -> u32 {
        if BUG == WRONG_TOTAL && self.total >= 10 { 0 } else { self.total }
    }
}

impl<const BUG: u8> Drop for Sum<BUG> {
    fn drop(&mut self) {
        assert!(BUG != DROP_PANICS || self.total == 0, "dropped");
    }
}

macro_rules! executor {
    ($($bug:ident),+) => {
        crate::harness!(CounterExpr, $(Sum<$bug>),+).session().unwrap().executor
    };
}

/// `new()`, and then each call on its result, with the call's argument if it takes one.
fn script(calls: &[(&str, Option<i128>)], probes: bool) -> Script {
    let find = |name| CounterExpr::table().find(name).unwrap();
    let mut steps = vec![Step::new(0, find("new"), Vec::new())];
    for &(name, argument) in calls {
        let args = [Data::Var(Var::default())].into_iter().chain(argument.map(Data::Int));
        steps.push(Step::new(steps.len() as u16, find(name), args.collect()));
    }
    Script::new(steps, probes)
}

fn find(mut executor: Executor, script: &Script) -> Option<Finding> {
    judge(&mut executor, script, RunOptions::default())
}

#[test]
fn a_finding_ends_with_the_call_that_differs() {
    let calls = [("add", Some(10)), ("total", None), ("add", Some(1))];
    let finding = find(executor!(SOUND, WRONG_TOTAL), &script(&calls, false)).unwrap();
    assert_eq!(finding.script, script(&calls[..2], false));
    assert_eq!(finding.difference.outcomes, ["10", "0"].map(|text| Outcome::Returned(text.into())));
    assert!(finding.repeats);
    assert!(find(executor!(SOUND, SOUND), &script(&calls, true)).is_none());
}

#[test]
fn only_the_probe_that_differs_becomes_a_step() {
    let finding = find(executor!(SOUND, WRONG_TOTAL), &script(&[("add", Some(10))], true)).unwrap();
    assert_eq!(finding.script, script(&[("add", Some(10)), ("total", None)], false));
}

#[test]
fn all_probes_become_steps_if_the_difference_needs_them() {
    let finding = find(executor!(SOUND, STALE_CACHE), &script(&[("is", Some(0))], true)).unwrap();
    assert_eq!(finding.script, script(&[("peek", None), ("total", None), ("is", Some(0))], false));
    assert!(finding.repeats);
}

#[test]
fn a_loop_is_cut_at_the_iteration_that_differs() {
    let mut looped = script(&[("add", Some(0))], false);
    looped.steps[1].args[1] = Data::Stride(Box::new(Stride { start: 0, step: 1 }));
    looped.steps[1].iterations = 20;
    let finding = find(executor!(SOUND, PANICS), &looped).unwrap();

    let mut expected = script(&[("add", Some(0)), ("add", Some(7))], false);
    expected.steps[1] = Step { iterations: 7, ..looped.steps[1].clone() };
    assert_eq!(finding.script, expected);
}

#[test]
fn a_loop_that_several_probes_split_keeps_each_of_its_iterations() {
    const ITERATIONS: u32 = 200;
    let mut looped = script(&[("add", Some(0)), ("is", Some(0))], true);
    looped.steps[1].args[1] = Data::Stride(Box::new(Stride { start: 0, step: 1 }));
    looped.steps[1].iterations = ITERATIONS;
    let mut found = find(executor!(SOUND, STALE_CACHE), &looped).unwrap().script;

    let parts = found.steps.iter().filter(|step| step.method == looped.steps[1].method);
    assert!(parts.clone().filter(|part| part.iterations > 1).count() > 1);
    assert_eq!(parts.map(|part| part.iterations).sum::<u32>(), ITERATIONS);
    // Only the right total makes the sound side answer `true`.
    found.steps.last_mut().unwrap().args[1] = Data::Int((0..ITERATIONS).sum::<u32>().into());
    let outcomes = find(executor!(SOUND, STALE_CACHE), &found).unwrap().difference.outcomes;
    assert_eq!(outcomes[0], Outcome::Returned("true".into()));
}

#[test]
fn a_probe_inside_a_loop_splits_it() {
    let mut looped = script(&[("add", Some(2)), ("add", Some(1))], true);
    looped.steps[1].iterations = 20;
    looped.steps[2].iterations = 20;
    looped.steps[2].joined = true;
    let finding = find(executor!(SOUND, WRONG_TOTAL), &looped).unwrap();
    let iterations: Vec<_> = finding.script.steps.iter().map(|step| step.iterations).collect();
    assert_eq!(iterations, [1, 4, 4, 1]);
}

#[test]
fn a_difference_after_a_panic_on_both_sides_counts_only_without_that_call() {
    assert!(find(executor!(SOUND, PANICS), &script(&[("fail", Some(0)), ("total", None)], false)).is_none());

    let calls = [("fail", Some(0)), ("add", Some(10)), ("total", None)];
    let finding = find(executor!(SOUND, WRONG_TOTAL), &script(&calls, false)).unwrap();
    assert_eq!(finding.script, script(&calls[1..], false));
}

#[test]
fn a_panic_on_either_side_alone_is_a_difference() {
    let seven = script(&[("add", Some(7))], false);
    for (executor, side) in
        [(executor!(SOUND, PANICS), 1), (executor!(PANICS, SOUND), 0), (executor!(PANICS), 0)]
    {
        let Difference { about, outcomes } = find(executor, &seven).unwrap().difference;
        assert_eq!(about, Disagreement::Panic);
        assert!(
            matches!(&outcomes[side], Outcome::Panicked { message, location: Some(_), .. } if message == "seven")
        );
        assert_eq!(outcomes[1 - side], Outcome::Finished);
    }
    assert!(find(executor!(PANICS, PANICS), &seven).is_none());
}

#[test]
fn a_panic_in_one_destructor_is_a_difference_with_no_probe_in_it() {
    let added = script(&[("add", Some(1))], true);
    let finding = find(executor!(SOUND, DROP_PANICS), &added).unwrap();
    assert_eq!(finding.difference.about, Disagreement::Drop);
    assert_eq!(finding.script.steps, added.steps);
    assert!(find(executor!(DROP_PANICS, DROP_PANICS), &added).is_none());
}

#[test]
fn a_difference_that_shows_once_is_reported_as_unrepeated() {
    let asked = script(&[("is", Some(0))], false);
    let finding = find(executor!(SOUND, FLAKY), &asked).unwrap();
    assert_eq!(finding.script, asked);
    assert!(!finding.repeats);
}

#[test]
fn a_trace_has_the_results_of_each_step() {
    let calls = [("add", Some(10)), ("fail", Some(0)), ("peek", None)];
    let trace = Trace::of(&mut executor!(SOUND, SOUND), &script(&calls, true));
    let both = |text: &str| [Some(text.to_owned()), Some(text.to_owned())];
    assert_eq!(trace.results[1..], [both("()"), [None, None], both("true")]);
}

#[test]
fn the_fast_path_makes_the_same_calls_as_the_general_one() {
    let table = CounterExpr::table();
    let mut generator = Generator::new(table);
    let scripts: Vec<_> = (0..100).map(|seed| generator.script(seed, 70)).collect();
    let run_all = |observers: &mut [&mut dyn Observer]| {
        let mut executor = executor!(SOUND, PANICS);
        let mut statistics = Statistics::new(table);
        let mut differences = Vec::new();
        for script in &scripts {
            let options = RunOptions { statistics: Some(&mut statistics), observers, deadline: None };
            differences.push(executor.run(script, options).is_some());
        }
        (differences, statistics.methods, executor.total_work)
    };
    let fast = run_all(&mut []);
    // Printing the results keeps every call off the fast path.
    assert_eq!(fast, run_all(&mut [&mut Trace::default()]));
    assert!(fast.0.contains(&true) && fast.0.contains(&false));
}

#[test]
fn a_deadline_cuts_a_run_short_but_not_the_confirmation_of_a_difference() {
    let past = Some(Instant::now() - Duration::from_millis(1));
    let long = script(&[("add", Some(0)); 1000], false);
    let calls = |deadline| {
        let mut statistics = Statistics::new(CounterExpr::table());
        let options = RunOptions { statistics: Some(&mut statistics), deadline, ..RunOptions::default() };
        assert!(judge(&mut executor!(SOUND, SOUND), &long, options).is_none());
        statistics.methods.iter().map(|counts| counts.calls).sum::<u64>()
    };
    assert_eq!(calls(None), 1001);
    assert!(calls(past) <= 65);

    let options = RunOptions { deadline: past, ..RunOptions::default() };
    let finding = judge(&mut executor!(SOUND, PANICS), &script(&[("add", Some(7))], false), options);
    assert!(finding.is_some_and(|finding| finding.repeats));
}
