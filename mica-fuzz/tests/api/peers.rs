//! What proptest and arbitrary expect of the types that Mica gives them.

use mica_fuzz::arbitrary::{Arbitrary, Unstructured};
use mica_fuzz::{Program, harness, programs};
use proptest::prelude::{Strategy, TestCaseError};
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, TestError, TestRng, TestRunner};

#[mica_fuzz::signature]
trait Counter {
    fn zero() -> Self;
    fn add(&mut self, amount: u8);
    fn get(&self) -> u64;
}

struct Sum<const MOST: u64>(u64);

impl<const MOST: u64> Counter for Sum<MOST> {
    fn zero() -> Self {
        Self(0)
    }
    fn add(&mut self, amount: u8) {
        self.0 += u64::from(amount);
    }
    fn get(&self) -> u64 {
        self.0.min(MOST)
    }
}

fn differs(program: &Program<CounterExpr>) -> bool {
    harness!(CounterExpr, Sum<{ u64::MAX }>, Sum<9>).evaluate(program).is_err()
}

/// The least value of `strategy` that `fails`.
fn least<S: Strategy>(strategy: S, fails: impl Fn(&S::Value) -> bool) -> S::Value {
    let check = |value| if fails(&value) { Err(TestCaseError::fail("it fails")) } else { Ok(()) };
    let config = Config { failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(config.rng_algorithm);
    match TestRunner::new_with_rng(config, rng).run(&strategy, check) {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_tree_changes_only_when_it_says_so() {
    let mut runner = TestRunner::deterministic();
    for _ in 0..4 {
        let mut tree = programs::<CounterExpr>().new_tree(&mut runner).unwrap();
        let first = tree.current();
        assert!(tree.simplify() && tree.complicate());
        let mut last = tree.current();
        while tree.complicate() {
            last = tree.current();
        }
        assert!(last == first && tree.current() == first);
        assert!(!tree.complicate() && !tree.simplify() && tree.current() == first);
    }
}

#[test]
fn shrinking_goes_on_to_the_rest_of_a_tuple() {
    let pair = (programs::<CounterExpr>(), 0..u32::MAX);
    let (program, number) = least(pair, |(program, number)| differs(program) && *number >= 5);
    assert!(program.calls() <= 3 && number == 5, "{number}, and\n{program}");
}

#[test]
fn a_filtered_program_shrinks_to_one_that_passes_the_filter() {
    let long = programs::<CounterExpr>().prop_filter("too short", |program| program.calls() >= 5);
    assert_eq!(least(long, |_| true).calls(), 5);
}

#[test]
fn both_ways_to_take_bytes_agree_and_need_none() {
    assert_eq!([Program::<CounterExpr>::size_hint(0), CounterExpr::size_hint(0)], [(0, None); 2]);
    for bytes in [&b""[..], b"\n", b"some bytes of no meaning"] {
        let mut input = Unstructured::new(bytes);
        let program = Program::<CounterExpr>::arbitrary(&mut input).unwrap();
        assert!(input.is_empty() && program == Program::from_bytes(bytes));
        assert_eq!(program, Program::arbitrary_take_rest(Unstructured::new(bytes)).unwrap());
    }
}
