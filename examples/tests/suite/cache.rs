//! The cache whose model follows its evictions.

use mica_examples::cache::bugs::LeakyClock;
use mica_examples::cache::{CacheExpr, Clock, Model};
use mica_fuzz::harness;

#[test]
fn the_model_accepts_what_the_clock_evicts() {
    harness!(CacheExpr, Model, Clock).check();
}

#[test]
fn the_clock_alone_meets_its_postconditions() {
    harness!(CacheExpr, Clock).check();
}

#[test]
fn the_model_refuses_a_needless_eviction() {
    let failure = harness!(CacheExpr, Model, LeakyClock).seed(1).run().unwrap_err();
    assert!(failure.to_string().contains("that Model does not accept"), "{failure}");
    assert_eq!(failure.calls(), 4, "{failure}");
}
