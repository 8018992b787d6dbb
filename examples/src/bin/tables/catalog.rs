//! Every planted bug, with its types erased.

use std::collections::BTreeSet;

use mica_examples::planted::Planted;
use mica_examples::{bst, charset, finite_set, map, polynomial, queue, regex, unsigned};
use mica_fuzz::{Failure, Harness, Signature, harness};

/// One bug of one study.
pub struct Case {
    /// The study's module. Its fuzz target is `{study}_planted`.
    pub study: &'static str,
    /// What `FAULT` is set to.
    pub name: String,
    pub mistake: &'static str,
    check: Box<dyn Fn(Check<'_>) -> Option<Failure>>,
}

/// What to run against a bug.
pub enum Check<'a> {
    Search { seed: u64, cases: u32 },
    Replay(&'a [u8]),
}

impl Case {
    fn new<E: Signature>(
        study: &'static str,
        name: String,
        mistake: &'static str,
        harness: impl Fn() -> Harness<E> + 'static,
    ) -> Self {
        let check = move |check: Check<'_>| match check {
            Check::Search { seed, cases } => harness().seed(seed).cases(cases).run().err(),
            Check::Replay(bytes) => harness().replay(bytes).err(),
        };
        Self { study, name, mistake, check: Box::new(check) }
    }

    /// The difference that `check` shows, if any. A check that could not be made is an error.
    pub fn run(&self, check: Check<'_>) -> Result<Option<Failure>, Failure> {
        match (self.check)(check) {
            Some(failure) if failure.calls() == 0 => Err(failure),
            found => Ok(found),
        }
    }
}

fn study<B: Planted, E: Signature>(study: &'static str, harness: Harness<E>) -> Vec<Case> {
    let case = |&(bug, name, mistake): &(B, &str, &'static str)| {
        Case::new(study, name.to_owned(), mistake, move || {
            B::plant(Some(bug));
            harness
        })
    };
    B::ALL.iter().map(case).collect()
}

fn hughes<const N: u8>(mistake: &'static str) -> Case {
    Case::new("bst", N.to_string(), mistake, || harness!(bst::BstExpr, bst::SortedList, bst::bugs::Buggy<N>))
}

pub fn cases() -> Vec<Case> {
    macro_rules! study {
        ($study:ident, $expr:ident, $reference:ty) => {
            study::<$study::bugs::Bug, _>(
                stringify!($study),
                harness!($study::$expr, $reference, $study::bugs::Buggy),
            )
        };
    }
    let studies = [
        study!(finite_set, FiniteSetExpr, finite_set::OrderedList<i32>),
        study!(regex, RegexExpr, regex::Expression),
        study!(queue, QueueExpr, queue::LinkedQueue<i32>),
        study!(charset, CharSetExpr, BTreeSet<u8>),
        study!(polynomial, PolynomialExpr, polynomial::Horner),
        study!(map, FiniteMapExpr, map::AssociationList<i32, i32>),
        study!(unsigned, UnsignedExpr, u64),
        vec![
            hughes::<1>("`insert` returns a tree of the new entry alone."),
            hughes::<2>("`insert` of a present key makes a duplicate."),
            hughes::<3>("`insert` of a present key keeps the old value."),
            hughes::<4>("`delete` drops the tree above the place that it descends to."),
            hughes::<5>("`delete` has its comparisons reversed."),
            hughes::<6>("`union` assumes that all left keys come first."),
            hughes::<7>("`union` assumes that the whole right tree is greater than a smaller left root."),
            hughes::<8>("`union` swaps its arguments, and so loses the left bias."),
        ],
    ];
    studies.into_iter().flatten().collect()
}
