//! Bugs that no short program shows, found with no hint and shrunk to loops.
//!
//! Mica observes what a method does. So each bug is sought with names such as `push` and `pop`, and also with names
//! that say nothing.

use mica_fuzz::{Failure, Harness, Signature, harness};

const NO_BUG: u8 = 0;
/// Miscounts from 1,000 items on.
const FULL: u8 = 1;
/// Miscounts when it is nearly empty, after it has held 200 items.
const DRAINED: u8 = 2;
/// Miscounts when it is made of twelve pieces, none of them short.
const PIECED: u8 = 3;

#[derive(Default)]
struct Pieces<const BUG: u8> {
    items: Vec<u32>,
    longest: usize,
    /// How often two pieces of five items or more were joined.
    seams: usize,
}

/// Declares a signature whose methods have the given names, and implements it for [`Pieces`].
macro_rules! rope {
    ($name:ident { $push:ident, $pop:ident, $append:ident, $len:ident }) => {
        #[mica_fuzz::signature]
        trait $name {
            fn new() -> Self;
            fn $push(&mut self, item: u32);
            fn $pop(&mut self) -> Option<u32>;
            fn $append(&mut self, other: Self);
            fn $len(&self) -> usize;
        }

        impl<const BUG: u8> $name for Pieces<BUG> {
            fn new() -> Self {
                Self::default()
            }
            fn $push(&mut self, item: u32) {
                self.items.push(item);
                self.longest = self.longest.max(self.items.len());
            }
            fn $pop(&mut self) -> Option<u32> {
                self.items.pop()
            }
            fn $append(&mut self, other: Self) {
                self.seams += other.seams;
                if self.items.len() >= 5 && other.items.len() >= 5 {
                    self.seams += 1;
                }
                self.items.extend(other.items);
            }
            fn $len(&self) -> usize {
                let len = self.items.len();
                let miscounts = match BUG {
                    FULL => len >= 1000,
                    DRAINED => self.longest >= 200 && len < 10,
                    PIECED => self.seams >= 11,
                    _ => false,
                };
                if miscounts { len + 1 } else { len }
            }
        }
    };
}

rope!(Familiar { push, pop, append, len });
rope!(Neutral { alpha, beta, gamma, omega });

fn failure<E: Signature>(harness: Harness<E>, seed: u64) -> Failure {
    harness.cases(5000).max_size(1100).seed(seed).run().unwrap_err()
}

fn failures<const BUG: u8>() -> Vec<Failure> {
    let mut failures = Vec::new();
    for seed in 1..=3 {
        failures.push(failure(harness!(FamiliarExpr, Pieces<NO_BUG>, Pieces<BUG>), seed));
    }
    failures.push(failure(harness!(NeutralExpr, Pieces<NO_BUG>, Pieces<BUG>), 4));
    failures
}

#[test]
fn a_loop_shrinks_to_the_smallest_count() {
    for failure in failures::<FULL>() {
        assert_eq!(failure.calls(), 1002, "{failure}");
        assert!(failure.to_string().contains("in 0..1000 {"), "{failure}");
    }
}

#[test]
fn loops_drain_as_well_as_fill() {
    for failure in failures::<DRAINED>() {
        let report = failure.to_string();
        assert!(report.contains("in 0..200 {"), "{report}");
        assert!(report.contains("in 0..191 {"), "{report}");
    }
}

#[test]
fn a_value_is_put_together_from_many_pieces() {
    for failure in failures::<PIECED>() {
        let report = failure.to_string();
        let joins = report.matches(".append(").count() + report.matches(".gamma(").count();
        assert_eq!(joins, 11, "{report}");
    }
}

#[test]
fn a_query_that_copies_its_receiver_is_a_probe() {
    #[mica_fuzz::signature]
    trait Number: Copy {
        fn of(value: u8) -> Self;
        fn next(self) -> Self;
        fn value(self) -> u8;
    }
    impl Number for u8 {
        fn of(value: u8) -> Self {
            value
        }
        fn next(self) -> Self {
            self.wrapping_add(1)
        }
        fn value(self) -> u8 {
            self
        }
    }
    let stats = harness!(NumberExpr, u8, u8).cases(20).seed(1).run().unwrap();
    let probed: Vec<_> =
        stats.methods().iter().filter(|method| method.probes() > 0).map(|method| method.name()).collect();
    assert_eq!(probed, ["value"]);
}
