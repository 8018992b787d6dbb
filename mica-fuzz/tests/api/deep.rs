//! Bugs that no short program shows, found with no hint and shrunk to loops.

use mica_fuzz::{Failure, harness};

#[mica_fuzz::signature]
trait Rope {
    fn new() -> Self;
    fn push(&mut self, item: u32);
    fn pop(&mut self) -> Option<u32>;
    fn append(&mut self, other: Self);
    fn len(&self) -> usize;
}

const RIGHT: u8 = 0;
/// Miscounts from 1,000 items on.
const FULL: u8 = 1;
/// Miscounts when it is nearly empty, after it has held 200 items.
const DRAINED: u8 = 2;
/// Miscounts when it is made of twelve pieces, none of them short.
const PIECED: u8 = 3;

#[derive(Default)]
struct Pieces<const BUG: u8> {
    items: Vec<u32>,
    most: usize,
    seams: usize,
}

impl<const BUG: u8> Rope for Pieces<BUG> {
    fn new() -> Self {
        Self::default()
    }
    fn push(&mut self, item: u32) {
        self.items.push(item);
        self.most = self.most.max(self.items.len());
    }
    fn pop(&mut self) -> Option<u32> {
        self.items.pop()
    }
    fn append(&mut self, other: Self) {
        self.seams += other.seams + usize::from(self.items.len().min(other.items.len()) >= 5);
        self.items.extend(other.items);
    }
    fn len(&self) -> usize {
        let wrong = match BUG {
            FULL => self.items.len() >= 1000,
            DRAINED => self.most >= 200 && self.items.len() < 10,
            PIECED => self.seams >= 11,
            _ => false,
        };
        self.items.len() + usize::from(wrong)
    }
}

fn failures<const BUG: u8>() -> impl Iterator<Item = Failure> {
    (1..=3).map(|seed| {
        harness!(RopeExpr, Pieces<RIGHT>, Pieces<BUG>)
            .cases(5000)
            .max_size(1100)
            .seed(seed)
            .run()
            .unwrap_err()
    })
}

#[test]
fn a_loop_shrinks_to_the_smallest_count() {
    for failure in failures::<FULL>() {
        assert!(failure.calls() == 1002 && failure.to_string().contains("in 0..1000 {"), "{failure}");
    }
}

#[test]
fn loops_drain_as_well_as_fill() {
    for failure in failures::<DRAINED>() {
        let report = failure.to_string();
        assert!(report.contains("in 0..200 {") && report.contains("in 0..191 {"), "{report}");
    }
}

#[test]
fn a_value_is_put_together_from_many_pieces() {
    for failure in failures::<PIECED>() {
        assert_eq!(failure.to_string().matches(".append(").count(), 11, "{failure}");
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
        stats.methods().iter().filter(|method| method.probes() > 0).map(|m| m.name()).collect();
    assert_eq!(probed, ["value"]);
}
