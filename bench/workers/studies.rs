//! The planted faults of the case studies, in random mode.

use std::collections::BTreeSet;

use mica_examples::planted::Planted;
use mica_examples::{charset, finite_set, map, polynomial, queue, regex, unsigned};
use mica_fuzz::{Failure, Stats, harness};

macro_rules! studies {
    ($($study:ident $expr:ident $reference:ty,)*) => {
        /// Prints a study and one of its faults on each line.
        pub fn list() {
            $($study::bugs::Bug::ALL.iter().for_each(|(_, name, _)| println!("{} {name}", stringify!($study)));)*
        }

        pub fn search(study: &str, seed: u64, programs: u32) -> Option<Result<Stats, Failure>> {
            match study {
                $(stringify!($study) => {
                    Some(harness!($study::$expr, $reference, $study::bugs::Buggy).seed(seed).cases(programs).run())
                })*
                _ => None,
            }
        }
    };
}

studies! {
    finite_set FiniteSetExpr finite_set::OrderedList<i32>,
    regex RegexExpr regex::Expression,
    queue QueueExpr queue::LinkedQueue<i32>,
    charset CharSetExpr BTreeSet<u8>,
    polynomial PolynomialExpr polynomial::Horner,
    map FiniteMapExpr map::AssociationList<i32, i32>,
    unsigned UnsignedExpr u64,
}
