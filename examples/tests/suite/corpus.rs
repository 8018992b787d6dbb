//! Replays `corpus/`.

use mica_examples::set::{BstSet, ListSet, SetExpr};
use mica_examples::{bst, charset, finite_set, map, polynomial, queue, regex, unsigned};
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

#[test]
fn finite_set_equiv() {
    replay(
        "finite_set_equiv",
        harness!(finite_set::FiniteSetExpr, finite_set::OrderedList<i32>, finite_set::BalancedTree<i32>),
    );
}

#[test]
fn regex_equiv() {
    replay("regex_equiv", harness!(regex::RegexExpr, regex::Expression, regex::Dfa));
}

#[test]
fn queue_equiv() {
    replay("queue_equiv", harness!(queue::QueueExpr, queue::LinkedQueue<i32>, queue::RingBuffer<i32>));
}

#[test]
fn charset_equiv() {
    replay("charset_equiv", harness!(charset::CharSetExpr, std::collections::BTreeSet<u8>, charset::BitSet));
}

#[test]
fn polynomial_equiv() {
    replay(
        "polynomial_equiv",
        harness!(polynomial::PolynomialExpr, polynomial::Horner, polynomial::Monomials),
    );
}

#[test]
fn map_equiv() {
    replay(
        "map_equiv",
        harness!(map::FiniteMapExpr, map::AssociationList<i32, i32>, map::RedBlackTree<i32, i32>),
    );
}

#[test]
fn unsigned64_equiv() {
    replay("unsigned64_equiv", harness!(unsigned::UnsignedExpr, u64, unsigned::Limbs64));
}

#[test]
fn unsigned32_equiv() {
    replay("unsigned32_equiv", harness!(unsigned::UnsignedExpr, u32, unsigned::Limbs32));
}

#[test]
fn bst_equiv() {
    replay("bst_equiv", harness!(bst::BstExpr, bst::SortedList, bst::Tree));
}
