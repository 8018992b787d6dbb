//! Replays `corpus/`.

use mica_examples::set::{BstSet, ListSet, SetExpr};
use mica_fuzz::{Harness, Signature, harness};

/// Every file must still run whole, and together they must call every method.
fn replay<E: Signature>(target: &str, harness: Harness<E>) {
    let mut calls = std::collections::BTreeMap::<String, u64>::new();
    for entry in std::fs::read_dir(scratch::repository().join("corpus").join(target)).unwrap() {
        let path = entry.unwrap().path();
        let stats = harness
            .replay(&std::fs::read(&path).unwrap())
            .unwrap_or_else(|failure| panic!("{path:?}: {failure}"));
        assert!(stats.warnings().is_empty(), "{path:?}: {:?}", stats.warnings());
        for method in stats.methods() {
            *calls.entry(method.name().to_owned()).or_default() += method.calls() + method.probes();
        }
    }
    assert!(!calls.is_empty() && calls.values().all(|&count| count > 0), "{calls:?}");
}

#[test]
fn set_equiv() {
    replay("set_equiv", harness!(SetExpr, ListSet<i32>, BstSet<i32>));
}
