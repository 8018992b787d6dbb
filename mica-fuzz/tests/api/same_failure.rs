//! A failure shrinks to the bug that was found, even if a smaller program would show another.

use mica_fuzz::{Failure, Program, harness};

#[mica_fuzz::signature]
trait Pile {
    fn new() -> Self;
    fn push(&mut self, item: u8) -> bool;
    fn sum(&self) -> u32;
    fn len(&self) -> usize;
}

const NO_BUG: u8 = 0;
/// `len` is wrong with this many items, or panics.
const LEN_IS_WRONG: u8 = 1;
const LEN_PANICS: u8 = 2;
/// The same of `sum`.
const SUM_IS_WRONG: u8 = 3;
/// `push` returns the wrong result for a 0 that makes this many.
const PUSH_IS_WRONG: u8 = 4;

/// It has the bug `DEEP` from six items on, and the bug `SHALLOW` from two to five.
#[derive(Default)]
struct Items<const DEEP: u8, const SHALLOW: u8>(Vec<u8>);

impl<const DEEP: u8, const SHALLOW: u8> Items<DEEP, SHALLOW> {
    fn has(&self, bug: u8) -> bool {
        (bug == DEEP && self.0.len() >= 6) || (bug == SHALLOW && (2..6).contains(&self.0.len()))
    }
}

impl<const DEEP: u8, const SHALLOW: u8> Pile for Items<DEEP, SHALLOW> {
    fn new() -> Self {
        Self::default()
    }
    fn push(&mut self, item: u8) -> bool {
        self.0.push(item);
        self.has(PUSH_IS_WRONG) && item == 0
    }
    fn sum(&self) -> u32 {
        self.0.iter().map(|&item| u32::from(item)).sum::<u32>() + u32::from(self.has(SUM_IS_WRONG))
    }
    fn len(&self) -> usize {
        if self.0.len() >= 6 {
            assert!(!self.has(LEN_PANICS), "deep");
        } else {
            assert!(!self.has(LEN_PANICS), "shallow");
        }
        self.0.len() + usize::from(self.has(LEN_IS_WRONG))
    }
}

type Right = Items<NO_BUG, NO_BUG>;

/// Replays the smallest program for the bug `DEEP` on a pair that has `SHALLOW` too.
fn replayed<const DEEP: u8, const SHALLOW: u8>() -> Failure {
    let stored = harness!(PileExpr, Right, Items<DEEP, NO_BUG>).seed(1).run().unwrap_err();
    assert_eq!(stored.calls(), 8, "{stored}");
    harness!(PileExpr, Right, Items<DEEP, SHALLOW>).replay(stored.bytes()).unwrap_err()
}

#[track_caller]
fn assert_is_deep(failure: Failure, part: &str) {
    assert!(failure.calls() == 8 && failure.to_string().contains(part), "{failure}");
}

#[test]
fn a_wrong_result_stays_with_its_method() {
    assert_is_deep(replayed::<LEN_IS_WRONG, SUM_IS_WRONG>(), "`Pile::len` differs");
    assert_is_deep(replayed::<SUM_IS_WRONG, LEN_IS_WRONG>(), "`Pile::sum` differs");
}

#[test]
fn a_wrong_result_and_a_panic_do_not_become_one_another() {
    assert_is_deep(replayed::<LEN_IS_WRONG, LEN_PANICS>(), "`Pile::len` differs");
    assert_is_deep(replayed::<LEN_PANICS, LEN_IS_WRONG>(), "`Pile::len` panics");
}

#[test]
fn a_panic_stays_at_its_line() {
    assert_is_deep(replayed::<LEN_PANICS, LEN_PANICS>(), "deep");
}

#[test]
fn simpler_arguments_do_not_lead_to_another_bug() {
    let harness = harness!(PileExpr, Right, Items<LEN_IS_WRONG, PUSH_IS_WRONG>);
    let reports = (0..20).map(|seed| harness.seed(seed).run().unwrap_err().to_string());
    let of_len = reports.filter(|report| report.contains("`Pile::len` differs")).count();
    assert!(of_len > 0, "every failure has become that of `push`");
}

#[mica_fuzz::signature]
trait Tally {
    fn new() -> Self;
    fn tick(&mut self);
    fn double(&mut self);
    fn is_large(&self) -> bool;
    fn count(&self) -> u64;
}

/// If `BUGGY`, doubling adds one more.
struct Counter<const BUGGY: bool>(u64);

impl<const BUGGY: bool> Tally for Counter<BUGGY> {
    fn new() -> Self {
        Self(0)
    }
    fn tick(&mut self) {
        self.0 = self.0.wrapping_add(1);
    }
    fn double(&mut self) {
        self.0 = self.0.wrapping_mul(2).wrapping_add(BUGGY.into());
    }
    fn is_large(&self) -> bool {
        self.0 > 4
    }
    fn count(&self) -> u64 {
        self.0
    }
}

/// After two ticks, `is_large` is the first query to show the damage. With no tick, only `count` does.
#[test]
fn the_query_changes_if_both_went_wrong_together_and_that_saves_calls() {
    let harness = harness!(TallyExpr, Counter<false>, Counter<true>);
    for seed in 0..40 {
        let failure = harness.seed(seed).run().unwrap_err();
        assert!(failure.calls() == 3 && failure.to_string().contains("`Tally::count` differs"), "{failure}");
    }
}

/// The crash minimizer gives each candidate a process, once one has killed the process that was shrinking.
mod in_other_processes {
    use std::path::Path;
    use std::{env, fs};

    use scratch::Ran;

    use super::*;

    #[mica_fuzz::signature]
    trait Gauge {
        fn read(level: u8) -> u8;
    }

    /// It aborts at 0, panics below 100, and is wrong from there on.
    struct Meter;
    struct Exact;

    impl Gauge for Exact {
        fn read(level: u8) -> u8 {
            level
        }
    }

    impl Gauge for Meter {
        fn read(level: u8) -> u8 {
            match level {
                0 => std::process::abort(),
                1..100 => panic!("too low"),
                _ => 99,
            }
        }
    }

    #[test]
    #[ignore = "another test runs it"]
    fn replays() {
        harness!(GaugeExpr, Exact, Meter).cases(0).check();
    }

    #[test]
    fn a_wrong_result_does_not_become_a_panic() {
        let corpus = Path::new(env!("CARGO_TARGET_TMPDIR")).join("same_failure");
        fs::create_dir_all(&corpus).unwrap();
        fs::write(corpus.join("high.fatal"), Program::from(GaugeExpr::Read(200)).to_bytes()).unwrap();

        let mut command = scratch::command(env::current_exe().unwrap(), &corpus);
        command.args(["--ignored", "--exact", "same_failure::in_other_processes::replays"]);
        command.env("MICA_CORPUS", &corpus).env("MICA_SAVE", "0");
        Ran::of(&mut command).says("`Gauge::read` differs").says("S::read(100)");
    }
}
