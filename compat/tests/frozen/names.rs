//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::panic::{catch_unwind, RefUnwindSafe, UnwindSafe};

use mica_compat::{Change, CounterExpr, Right, Wrong};
use mica_fuzz::arbitrary::{Arbitrary, Unstructured};
use mica_fuzz::{harness, programs, Failure, Harness, MethodStats, Program, Signature, Stats, Value};

fn limited<E: Signature>(harness: Harness<E>) -> Harness<E> {
    harness.cases(50u32).seed(7u64).max_size(20usize)
}

#[test]
fn traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn printed<T: Display + Eq>() {}
    fn equal<T: Eq>() {}
    fn handy<T: Copy + UnwindSafe + RefUnwindSafe>() {}
    fn error<T: Error>() {}
    fn drawn<T: for<'a> Arbitrary<'a>>() {}
    fn value<T: Value>() {}
    let _ = [plain::<Failure>, plain::<Stats>, plain::<MethodStats>, plain::<CounterExpr>];
    let _ = [plain::<Harness<CounterExpr>>, handy::<Harness<CounterExpr>>, plain::<Program<CounterExpr>>];
    let _ = [printed::<Stats>, printed::<Program<CounterExpr>>, equal::<MethodStats>, error::<Failure>];
    let _ = [drawn::<CounterExpr>, drawn::<Program<CounterExpr>>, value::<Change<Vec<String>>>];
}

#[test]
fn stats() {
    let stats: Stats = limited(harness!(CounterExpr, Right, Right)).run().unwrap();
    assert_eq!(stats, limited(harness!(CounterExpr, Right, Right)).run().unwrap());
    assert!(stats.cases() == 50u64 && stats.calls() > 0u64 && stats.probes() > 0u64);
    let (methods, warnings): (&[MethodStats], &[String]) = (stats.methods(), stats.warnings());
    assert!(warnings.is_empty());
    assert_eq!(methods.iter().map(MethodStats::name).collect::<Vec<&str>>(), ["zero", "add", "get"]);
    let get = &methods[2];
    assert_eq!([get.agreed_panics(), get.rejected()], [0u64; 2]);
    let results: Vec<(&'static str, u64)> = get.results().collect();
    assert_eq!(results.iter().map(|(_, count)| count).sum::<u64>(), get.calls() + get.probes());
    assert!(results.iter().all(|(kind, _)| ["zero", "non-zero"].contains(kind)));
}

#[test]
fn failure() {
    let harness = limited(harness!(CounterExpr, Right, Wrong));
    let failure: Failure = harness.run().unwrap_err();
    assert!(failure.cases_run() >= 1u64 && failure.calls() == 3usize);
    assert!(failure.to_string().contains("Counter::get"));
    let (test, bytes): (String, &[u8]) = (failure.to_test("kept"), failure.bytes());
    assert!(test.contains("#[test]") && test.contains("fn kept()"));
    assert_eq!(harness.replay(bytes).unwrap_err().calls(), 3);
    assert_eq!(harness!(CounterExpr, Right, Right).replay(bytes).unwrap().cases(), 1);
}

/// The file is in `mica-failures/`.
#[test]
fn a_saved_failure_is_found_and_replayed() {
    let unsearched = harness!(CounterExpr, Right, Wrong).cases(0);
    let report = catch_unwind(|| unsearched.check()).unwrap_err().downcast::<String>().unwrap();
    assert!(report.contains("Counter::get"), "{report}");
}

#[test]
fn expressions_and_programs() {
    let expression = CounterExpr::Get(Box::new(CounterExpr::Add(Box::new(CounterExpr::Zero), 10u8)));
    let program: Program<CounterExpr> = expression.into();
    assert_eq!(program.calls(), 3usize);
    assert!(harness!(CounterExpr, Right, Wrong).evaluate(&program).is_err());
    let bytes: Vec<u8> = program.to_bytes();
    assert_eq!(Program::from_bytes(&bytes), program);
    assert_eq!(Program::arbitrary(&mut Unstructured::new(&bytes)).unwrap(), program);
    assert!(matches!(CounterExpr::arbitrary(&mut Unstructured::new(&bytes)), Ok(CounterExpr::Get(_))));
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config::with_cases(8))]
    #[test]
    fn strategies(first in programs::<CounterExpr>().clone(), second: Program<CounterExpr>) {
        harness!(CounterExpr, Right, Right).evaluate(&first)?;
        harness!(CounterExpr, Right, Right).evaluate(&second)?;
    }
}

#[test]
fn samples() {
    let harness = limited(harness!(CounterExpr, Right, Right));
    let harness: Harness<CounterExpr> = harness.samples(["text"]).samples(vec![String::new()]);
    let harness = harness.samples([b"bytes"]).samples(&[vec![0u8]]).samples("a b".split(' '));
    // No method of `Counter` takes text or bytes.
    assert_eq!(harness.run().unwrap().warnings().len(), 1);
}

#[test]
fn paths() {
    limited(harness!(mica_compat::LocationsExpr, Right, Wrong)).run().unwrap();
}

#[mica_fuzz::signature(quiet(find))]
trait Finder {
    fn find(capacity: usize) -> Option<u8>;
}

impl Finder for () {
    fn find(_: usize) -> Option<u8> {
        None
    }
}

#[test]
fn narrowed_and_quiet() {
    let stats = limited(harness!(FinderExpr, (), ())).run().unwrap();
    let narrowed: &[String] = stats.methods()[0].narrowed();
    assert_eq!((narrowed.len(), stats.warnings().len()), (1, 0));
}

#[test]
fn mutators() {
    let stats = limited(harness!(mica_compat::PagesExpr, (), ())).run().unwrap();
    let mutators = stats.methods().iter().filter(|method| -> bool { method.is_mutator() });
    assert_eq!(mutators.map(MethodStats::name).collect::<Vec<_>>(), ["prefetch"]);
}

#[mica_fuzz::signature]
trait Lender: Default {
    type Loan<'a>: Borrowed
    where
        Self: 'a;
    fn lend(&mut self) -> Self::Loan<'_>;
    fn finish(loan: Self::Loan<'_>) -> u8;
    fn guard(&mut self) -> impl std::ops::DerefMut<Target = u8>;
}

#[mica_fuzz::signature]
trait Borrowed {
    fn set(&mut self, value: u8);
}

impl Lender for u8 {
    type Loan<'a> = &'a mut u8;
    fn lend(&mut self) -> &mut u8 {
        self
    }
    fn finish(loan: &mut u8) -> u8 {
        *loan
    }
    fn guard(&mut self) -> impl std::ops::DerefMut<Target = u8> {
        self
    }
}

impl Borrowed for &mut u8 {
    fn set(&mut self, value: u8) {
        **self = value;
    }
}

#[test]
fn borrowed_types() {
    let stats = limited(harness!(LenderExpr, u8, u8)).run().unwrap();
    assert!(stats.methods().iter().any(|method| method.name() == "Loan::set"));
}

#[mica_fuzz::signature(skip(Display))]
trait Flag: Default + Into<u8> + std::fmt::Display {}

impl Flag for bool {}

#[test]
fn supertraits_are_called_or_skipped() {
    let stats = limited(harness!(FlagExpr, bool, bool)).run().unwrap();
    assert_eq!((stats.methods().len(), stats.warnings().len()), (2, 0));
}
