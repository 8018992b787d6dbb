//! What becomes of a stored input when the trait changes.

use mica_fuzz::{Program, harness};

/// A module with a trait of these methods, a `Right` type, and a `Wrong` one whose `get` stops at 9.
macro_rules! version {
    ($module:ident, $name:ident { $($header:tt)* } { $($method:tt)* }) => {
        mod $module {
            #[mica_fuzz::signature]
            pub trait $name {
                $($header)*
                fn new() -> Self;
                fn get(&self) -> u64;
            }
            pub struct Sum<const MOST: u64>(u64);
            pub type Right = Sum<{ u64::MAX }>;
            #[allow(dead_code)]
            pub type Wrong = Sum<9>;
            impl<const MOST: u64> $name for Sum<MOST> {
                $($method)*
                fn new() -> Self {
                    Self(0)
                }
                fn get(&self) -> u64 {
                    self.0.min(MOST)
                }
            }
        }
    };
}

version!(first, Count { fn add(&mut self, n: u8); } { fn add(&mut self, n: u8) { self.0 += u64::from(n) } });
version!(grown, Count { fn clear(&mut self); fn add(&mut self, n: u8); } {
    fn clear(&mut self) { self.0 = 0 }
    fn add(&mut self, n: u8) { self.0 += u64::from(n) }
});
version!(cut, Count {} {});
version!(widened, Count { fn add(&mut self, n: u32); } { fn add(&mut self, n: u32) { self.0 += u64::from(n) } });
version!(other, Total {} {});

fn failure() -> Vec<u8> {
    harness!(first::CountExpr, first::Right, first::Wrong).seed(1).run().unwrap_err().bytes().to_vec()
}

#[track_caller]
fn assert_refused(outcome: Result<mica_fuzz::Stats, mica_fuzz::Failure>, cause: &str) {
    let failure = outcome.unwrap_err();
    assert!(failure.calls() == 0 && failure.to_string().contains(cause), "{failure}");
}

#[test]
fn a_failure_survives_new_methods() {
    assert_eq!(
        harness!(grown::CountExpr, grown::Right, grown::Wrong).replay(&failure()).unwrap_err().calls(),
        3
    );
}

#[test]
fn a_failure_never_passes_as_another_program() {
    assert_refused(
        harness!(cut::CountExpr, cut::Right, cut::Wrong).replay(&failure()),
        "`add`, which is gone",
    );
    assert_refused(
        harness!(widened::CountExpr, widened::Right, widened::Right).replay(&failure()),
        "`add`, whose arguments",
    );
    assert_refused(
        harness!(other::TotalExpr, other::Right, other::Right).replay(&failure()),
        "another signature, `Count`",
    );
}

#[test]
fn a_corpus_file_runs_without_what_is_gone() {
    let bytes = Program::<first::CountExpr>::from_bytes(&failure()).to_bytes();
    let stats = harness!(cut::CountExpr, cut::Right, cut::Wrong).replay(&bytes).unwrap();
    assert_eq!(stats.calls(), 2);
    assert!(stats.warnings()[0].contains("`add`, which is gone"));
}

#[test]
fn newer_oversized_and_damaged_inputs_are_named() {
    let harness = harness!(first::CountExpr, first::Right, first::Right);
    let mut newer = failure();
    newer[5] += 1;
    assert_refused(harness.replay(&newer), "format 3");
    assert_refused(harness.replay(&vec![0; (1 << 20) + 1]), "over the limit");
    assert!(harness.replay(&failure()[..20]).unwrap().warnings()[0].contains("checksum"));
}
