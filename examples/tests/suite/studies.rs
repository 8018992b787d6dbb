//! The paper's case studies in random mode: each correct pair agrees, and the planted bugs are found.

use std::collections::BTreeSet;
use std::fmt::Debug;

use mica_examples::planted::Planted;
use mica_examples::{charset, finite_set, map, polynomial, queue, regex, unsigned};
use mica_fuzz::{Harness, Signature, harness};

#[test]
fn finite_sets_agree() {
    use finite_set::{BalancedTree, FiniteSetExpr, OrderedList};
    harness!(FiniteSetExpr, OrderedList<i32>, BalancedTree<i32>).check();
}

#[test]
fn regexes_agree() {
    use regex::{Dfa, Expression, RegexExpr};
    harness!(RegexExpr, Expression, Dfa).check();
}

#[test]
fn queues_agree() {
    use queue::{LinkedQueue, QueueExpr, RingBuffer};
    harness!(QueueExpr, LinkedQueue<i32>, RingBuffer<i32>).check();
}

#[test]
fn character_sets_agree() {
    use charset::{BitSet, CharSetExpr};
    harness!(CharSetExpr, BTreeSet<u8>, BitSet).check();
}

#[test]
fn polynomials_agree() {
    use polynomial::{Horner, Monomials, PolynomialExpr};
    harness!(PolynomialExpr, Horner, Monomials).check();
}

#[test]
fn maps_agree() {
    use map::{AssociationList, FiniteMapExpr, RedBlackTree};
    harness!(FiniteMapExpr, AssociationList<i32, i32>, RedBlackTree<i32, i32>).check();
}

#[test]
fn unsigned_integers_agree() {
    use unsigned::{Limbs32, Limbs64, UnsignedExpr};
    harness!(UnsignedExpr, u32, Limbs32).check();
    harness!(UnsignedExpr, u64, Limbs64).check();
}

/// Each bug is found, but for the `hard` ones. Those take too long in a debug build, and are shown
/// below by programs written out.
fn finds_bugs<F: Planted + Debug, E: Signature>(harness: Harness<E>, hard: &[F]) {
    // With no bug planted the type is correct, so each finding is owed to its own bug.
    F::plant(None);
    harness.cases(256).seed(1).run().unwrap();
    for (bug, ..) in F::ALL.iter().filter(|(bug, ..)| !hard.contains(bug)) {
        F::plant(Some(*bug));
        let failure = harness.cases(20_000).seed(1).run().expect_err(&format!("{bug:?} was missed"));
        assert!(failure.calls() > 0, "{bug:?}: {failure}");
        assert!(harness.replay(failure.bytes()).is_err(), "{bug:?}: {failure}");
        F::plant(None);
        assert!(harness.replay(failure.bytes()).is_ok(), "{bug:?}: {failure}");
    }
}

#[test]
fn finite_set_bugs_are_found() {
    use finite_set::bugs::{Bug, Buggy};
    finds_bugs::<Bug, _>(harness!(finite_set::FiniteSetExpr, finite_set::OrderedList<i32>, Buggy), &[]);
}

#[test]
fn regex_bugs_are_found() {
    use regex::bugs::{Bug, Buggy};
    let hard = [Bug::StarReusesStart, Bug::AltReusesStart, Bug::ThreeRounds, Bug::UnlabelledEdges];
    finds_bugs(harness!(regex::RegexExpr, regex::Expression, Buggy), &hard);
}

#[test]
fn queue_bugs_are_found() {
    use queue::bugs::{Bug, Buggy};
    finds_bugs(harness!(queue::QueueExpr, queue::LinkedQueue<i32>, Buggy), &[Bug::ShortLength]);
}

#[test]
fn character_set_bugs_are_found() {
    use charset::bugs::{Bug, Buggy};
    finds_bugs::<Bug, _>(harness!(charset::CharSetExpr, BTreeSet<u8>, Buggy), &[]);
}

#[test]
fn polynomial_bugs_are_found() {
    use polynomial::bugs::{Bug, Buggy};
    finds_bugs::<Bug, _>(harness!(polynomial::PolynomialExpr, polynomial::Horner, Buggy), &[]);
}

#[test]
fn map_bugs_are_found() {
    use map::bugs::{Bug, Buggy};
    finds_bugs::<Bug, _>(harness!(map::FiniteMapExpr, map::AssociationList<i32, i32>, Buggy), &[]);
}

#[test]
fn unsigned_bugs_are_found() {
    use unsigned::bugs::{Bug, Buggy};
    finds_bugs::<Bug, _>(harness!(unsigned::UnsignedExpr, u64, Buggy), &[]);
}

#[test]
fn the_short_length_is_a_real_bug() {
    use queue::Queue;
    use queue::bugs::{Bug, Buggy};
    Bug::plant(Some(Bug::ShortLength));
    let mut queue = Buggy::create();
    (0..65_536).for_each(|item| queue.enqueue(item));
    assert_eq!(queue.length(), 0);
}

#[test]
fn the_hard_regex_bugs_are_real() {
    use regex::Regex;
    use regex::bugs::{Bug, Buggy};
    fn matches<R: Regex>(bug: Bug) -> bool {
        let [a, b] = ['a', 'b'].map(R::literal);
        match bug {
            Bug::StarReusesStart => a.star().concat(&b).star().matches("a"),
            Bug::AltReusesStart => a.star().alt(&b).matches("ab"),
            Bug::ThreeRounds => a.concat(&a).concat(&a).concat(&a).matches("aaaa"),
            _ => a.concat(&a).alt(&b.concat(&b)).matches("bb"),
        }
    }
    for bug in [Bug::StarReusesStart, Bug::AltReusesStart, Bug::ThreeRounds, Bug::UnlabelledEdges] {
        Bug::plant(Some(bug));
        assert_ne!(matches::<Buggy>(bug), matches::<regex::Expression>(bug), "{bug:?}");
    }
}
