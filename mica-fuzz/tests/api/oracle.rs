//! What counts as a difference, and what `run`, `replay` and `evaluate` promise.

use std::cell::Cell;

use mica_fuzz::arbitrary::{Arbitrary, Unstructured};
use mica_fuzz::{Program, harness, programs};
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};

#[mica_fuzz::signature]
trait Total {
    fn new() -> Self;
    fn add(&mut self, amount: u8);
    fn get(&self) -> u64;
}

const RIGHT: u8 = 0;
/// Panics on 7, as all do, but only after it has changed.
const HALF_DONE: u8 = 1;
const ACCEPTS_SEVEN: u8 = 2;
const STALE_CACHE: u8 = 3;
const PANICS_IN_DROP: u8 = 4;
const ONCE_ONLY: u8 = 5;
const WRAPS: u8 = 6;

struct Counter<const BUG: u8> {
    sum: u64,
    /// The first result of `get`.
    cache: Cell<Option<u64>>,
}

thread_local!(static SPENT: Cell<bool> = const { Cell::new(false) });

impl<const BUG: u8> Total for Counter<BUG> {
    fn new() -> Self {
        Self { sum: 0, cache: Cell::new(None) }
    }
    fn add(&mut self, amount: u8) {
        if BUG == HALF_DONE && amount == 7 {
            self.sum += 1;
        }
        assert!(amount != 7 || BUG == ACCEPTS_SEVEN, "not seven");
        self.sum += u64::from(amount);
    }
    fn get(&self) -> u64 {
        self.cache.set(self.cache.get().or(Some(self.sum)));
        match BUG {
            STALE_CACHE => self.cache.get().unwrap(),
            ONCE_ONLY => self.sum + u64::from(!SPENT.replace(true)),
            WRAPS => self.sum % 256,
            _ => self.sum,
        }
    }
}

impl<const BUG: u8> Drop for Counter<BUG> {
    fn drop(&mut self) {
        assert!(BUG != PANICS_IN_DROP || self.sum != 3, "three");
    }
}

macro_rules! against {
    ($bug:ident) => {
        harness!(TotalExpr, Counter<RIGHT>, Counter<$bug>).cases(512).seed(1)
    };
}

#[test]
fn a_shared_panic_is_agreement_whatever_it_leaves_behind() {
    assert!(against!(HALF_DONE).run().unwrap().methods()[1].agreed_panics() > 0);
}

#[test]
fn a_panic_on_one_side_is_a_difference() {
    let report = against!(ACCEPTS_SEVEN).run().unwrap_err().to_string();
    for part in [
        "`Total::add` panics in Counter<0> only",
        "a.add(7)",
        "oracle.rs",
        "not seven",
        "returned ()",
        "2 calls",
    ] {
        assert!(report.contains(part), "{part:?} is not in:\n{report}");
    }
}

#[test]
fn one_type_must_not_panic_at_all() {
    assert_eq!(harness!(TotalExpr, Counter<RIGHT>).seed(1).run().unwrap_err().calls(), 2);
    harness!(TotalExpr, Counter<ACCEPTS_SEVEN>).check();
}

#[test]
fn a_query_that_matters_stays_in_the_program() {
    let failure = against!(STALE_CACHE).run().unwrap_err();
    assert!(failure.to_string().contains("    a.get();\n    a.add(1);\n    a.get()\n"), "{failure}");
}

#[test]
fn a_panic_in_drop_is_a_difference() {
    let failure = against!(PANICS_IN_DROP).run().unwrap_err();
    assert!(failure.to_string().starts_with("Dropping a value panics in Counter<4> only"), "{failure}");
}

#[test]
fn a_difference_that_does_not_repeat_is_reported_as_that() {
    let failure = against!(ONCE_ONLY).run().unwrap_err();
    assert!(failure.to_string().contains("did not repeat"), "{failure}");
}

#[test]
fn one_seed_gives_one_result_and_its_bytes_replay() {
    let first = against!(WRAPS).run().unwrap_err();
    let second = against!(WRAPS).run().unwrap_err();
    assert_eq!(first.to_string(), second.to_string());
    assert_eq!(first.bytes(), second.bytes());
    assert_eq!(against!(WRAPS).replay(first.bytes()).unwrap_err().calls(), 4);
    assert_eq!(against!(RIGHT).replay(first.bytes()).unwrap().calls(), 4);
    assert_eq!(against!(RIGHT).cases(17).run().unwrap().cases(), 17);
}

#[test]
fn lone_expressions_find_a_bug_in_an_imperative_type() {
    let finds = |seed: u32| {
        let bytes: Vec<_> = (0..64u32)
            .map(|at| ((at + 1).wrapping_mul(seed * 2 + 1).wrapping_mul(0x9e37_79b9) >> 24) as u8)
            .collect();
        against!(WRAPS)
            .evaluate(&TotalExpr::arbitrary(&mut Unstructured::new(&bytes)).unwrap().into())
            .is_err()
    };
    assert!((0..100).filter(|&seed| finds(seed)).count() > 10);
}

#[test]
fn the_strategy_shrinks_under_proptest() {
    let config =
        Config { rng_seed: RngSeed::Fixed(1), cases: 256, failure_persistence: None, ..Config::default() };
    let test = |program: Program<TotalExpr>| Ok(against!(WRAPS).evaluate(&program).map(drop)?);
    let Err(TestError::Fail(_, program)) = TestRunner::new(config).run(&programs(), test) else {
        panic!("no failure")
    };
    assert!(program.to_string().lines().count() <= 4, "{program}");
}

#[mica_fuzz::signature]
trait Blind {
    fn new() -> Self;
    fn poke(&mut self);
}

impl Blind for () {
    fn new() {}
    fn poke(&mut self) {}
}

#[test]
fn nothing_to_compare_never_passes() {
    assert!(harness!(BlindExpr, (), ()).run().unwrap_err().to_string().contains("nothing to compare"));
    assert!(harness!(BlindExpr, (), ()).replay(b"").is_err());
    harness!(BlindExpr, ()).check();
}
