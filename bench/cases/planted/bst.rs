//! Hughes's BST from the examples, with the bug that the variable `FAULT` names.

#[cfg(feature = "mica")]
#[path = "../../../examples/src/bst/mod.rs"]
mod example;

/// The example's tree, model and bugs, behind a trait that Mica has not marked. A peer's build has no Mica in it.
#[cfg(not(feature = "mica"))]
#[path = "../../../examples/src/bst"]
mod example {
    pub mod bugs;
    mod model;
    mod tree;

    pub use model::SortedList;
    use tree::Tree;

    pub trait Bst {
        fn nil() -> Self;
        fn insert(&self, key: i32, value: i32) -> Self;
        fn delete(&self, key: i32) -> Self;
        fn union(&self, other: &Self) -> Self;
        fn find(&self, key: i32) -> Option<i32>;
        fn to_list(&self) -> Vec<(i32, i32)>;
        fn keys(&self) -> Vec<i32>;
        fn size(&self) -> usize;
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = super::example::BstExpr;
    pub type Model = super::example::SortedList;
    pub type Subject = super::example::bugs::Chosen;
}

/// The peers keep three registers.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::example::bugs::Chosen;
    use super::example::{Bst, SortedList};

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert { to: u8, key: i32, value: i32 },
        Delete { to: u8, key: i32 },
        Union { to: u8, left: u8, right: u8 },
        Find { from: u8, key: i32 },
    }

    pub struct Pair {
        registers: [(SortedList, Chosen); 3],
    }

    impl Default for Pair {
        fn default() -> Self {
            Self { registers: std::array::from_fn(|_| (Bst::nil(), Bst::nil())) }
        }
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let at = |register: u8| &self.registers[usize::from(register % 3)];
            let (to, (model, subject)) = match op {
                Op::Insert { to, key, value } => {
                    (to, (at(to).0.insert(key, value), at(to).1.insert(key, value)))
                }
                Op::Delete { to, key } => (to, (at(to).0.delete(key), at(to).1.delete(key))),
                Op::Union { to, left, right } => {
                    (to, (at(left).0.union(&at(right).0), at(left).1.union(&at(right).1)))
                }
                Op::Find { from, key } => return assert_eq!(at(from).0.find(key), at(from).1.find(key)),
            };
            assert_eq!(model.to_list(), subject.to_list());
            assert_eq!((model.keys(), model.size()), (subject.keys(), subject.size()));
            self.registers[usize::from(to % 3)] = (model, subject);
        }
    }
}

#[cfg(feature = "machine")]
mod machine {
    use crate::cases::transitions::*;

    impl Peer for super::peer::Pair {
        type Op = super::peer::Op;
        const APPLY: fn(&mut Self, Self::Op) = Self::apply;
        const STEPS: std::ops::Range<usize> = 8..64;

        fn transitions() -> BoxedStrategy<Self::Op> {
            use super::peer::Op::*;
            prop_oneof![
                8 => (0..3u8, 0..16, any::<i32>()).prop_map(|(to, key, value)| Insert { to, key, value }),
                3 => (0..3u8, 0..16).prop_map(|(to, key)| Delete { to, key }),
                2 => (0..3u8, 0..3u8, 0..3u8).prop_map(|(to, left, right)| Union { to, left, right }),
                1 => (0..3u8, 0..16).prop_map(|(from, key)| Find { from, key }),
            ]
            .boxed()
        }
    }
}
