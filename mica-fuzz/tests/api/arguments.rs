//! Keys of several parts come again, lists of any item get long, and a float with a range varies in a loop.

use std::cell::Cell;
use std::collections::BTreeSet;

use mica_fuzz::{Value, harness};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Value)]
struct Row {
    table: String,
    id: (u64, i32),
}

#[test]
fn a_whole_key_comes_again() {
    macro_rules! assert_often_found {
        ($($key:ty),*) => {$({
            #[mica_fuzz::signature]
            trait Set: Default {
                fn insert(&mut self, key: $key);
                fn contains(&self, key: $key) -> bool;
            }
            impl Set for BTreeSet<$key> {
                fn insert(&mut self, key: $key) {
                    self.insert(key);
                }
                fn contains(&self, key: $key) -> bool {
                    self.contains(&key)
                }
            }
            let stats = harness!(SetExpr, BTreeSet<$key>).seed(1).cases(100).max_size(12).run().unwrap();
            let contains = stats.methods().iter().find(|method| method.name() == "contains").unwrap();
            let (_, found) = contains.results().find(|(class, _)| *class == "true").unwrap();
            assert!(found * 10 > contains.calls(), "{}: {stats}", stringify!($key));
        })*};
    }
    assert_often_found!([u8; 16], Vec<u8>, (u32, u32, u32), Vec<String>, Row);
}

#[test]
fn keys_differ_in_their_last_part_alone() {
    #[mica_fuzz::signature]
    trait Set: Default {
        fn insert(&mut self, key: [u64; 12]) -> bool;
    }
    #[derive(Default)]
    struct Prefixes<const LENGTH: usize>(BTreeSet<Vec<u64>>);
    impl<const LENGTH: usize> Set for Prefixes<LENGTH> {
        fn insert(&mut self, key: [u64; 12]) -> bool {
            self.0.insert(key[..LENGTH].to_vec())
        }
    }
    let failure = harness!(SetExpr, Prefixes<12>, Prefixes<11>).seed(1).cases(12).run().unwrap_err();
    assert_eq!(failure.calls(), 3, "{failure}");
}

#[test]
fn a_list_of_any_item_gets_long() {
    #[derive(Clone, Debug, Value)]
    enum Operation {
        Put(Vec<u8>, String),
        Delete([i16; 2]),
    }
    #[mica_fuzz::signature]
    trait Batch {
        fn apply(operations: Vec<Operation>) -> usize;
    }
    thread_local!(static MOST_DISTINCT: Cell<usize> = const { Cell::new(0) });
    impl Batch for () {
        fn apply(operations: Vec<Operation>) -> usize {
            let distinct: BTreeSet<_> = operations.iter().map(|operation| format!("{operation:?}")).collect();
            MOST_DISTINCT.set(MOST_DISTINCT.get().max(distinct.len()));
            distinct.len()
        }
    }
    harness!(BatchExpr, ()).seed(1).cases(100).run().unwrap();
    assert!(MOST_DISTINCT.get() > 100, "{}", MOST_DISTINCT.get());
}

#[test]
fn a_float_with_a_range_varies_in_a_loop() {
    #[mica_fuzz::signature]
    trait Index: Default {
        fn insert(&mut self, #[mica(range = -1.0..1.0)] x: f32) -> usize;
    }
    #[derive(Default)]
    struct Points<const MOST: usize>(BTreeSet<u32>);
    impl<const MOST: usize> Index for Points<MOST> {
        fn insert(&mut self, x: f32) -> usize {
            assert!((-1.0..1.0).contains(&x));
            self.0.insert(x.to_bits());
            self.0.len().min(MOST)
        }
    }
    let harness = harness!(IndexExpr, Points<{ usize::MAX }>, Points<120>);
    let failure = harness.seed(1).run().unwrap_err();
    assert!(failure.to_string().contains("as f64 * 3.05"), "{failure}");
    assert_eq!(harness.replay(failure.bytes()).unwrap_err().calls(), failure.calls());
}
