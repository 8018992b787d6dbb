//! `BTreeSet` against a sorted `Vec`. They agree, so this measures costs.

/// A set, as its items in order.
#[derive(Clone, Debug, Default)]
pub struct SortedVec(Vec<i32>);

impl SortedVec {
    pub fn insert(&mut self, item: i32) -> bool {
        let Err(index) = self.0.binary_search(&item) else { return false };
        self.0.insert(index, item);
        true
    }

    pub fn remove(&mut self, item: &i32) -> bool {
        let Ok(index) = self.0.binary_search(item) else { return false };
        self.0.remove(index);
        true
    }

    pub fn contains(&self, item: &i32) -> bool {
        self.0.binary_search(item).is_ok()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = SetExpr;
    pub type Model = super::SortedVec;
    pub type Subject = std::collections::BTreeSet<i32>;

    #[mica_fuzz::signature]
    pub trait Set {
        fn default() -> Self;
        fn insert(&mut self, item: i32) -> bool;
        fn remove(&mut self, item: &i32) -> bool;
        fn contains(&self, item: &i32) -> bool;
        fn len(&self) -> usize;
    }

    #[mica_fuzz::forward]
    impl Set for Model {}

    #[mica_fuzz::forward]
    impl Set for Subject {}
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use std::collections::BTreeSet;

    use super::SortedVec;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(i32),
        Remove(i32),
        Contains(i32),
        Len,
    }

    #[derive(Default)]
    pub struct Pair {
        model: SortedVec,
        subject: BTreeSet<i32>,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Insert(item) => assert_eq!(model.insert(item), subject.insert(item)),
                Op::Remove(item) => assert_eq!(model.remove(&item), subject.remove(&item)),
                Op::Contains(item) => assert_eq!(model.contains(&item), subject.contains(&item)),
                Op::Len => assert_eq!(model.len(), subject.len()),
            }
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
                1 => (0..64).prop_map(Insert),
                1 => (0..64).prop_map(Remove),
                1 => (0..64).prop_map(Contains),
                1 => Just(Len),
            ]
            .boxed()
        }
    }
}
