//! roaring's 64-bit set against a `BTreeSet`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = TreemapExpr;
    pub type Model = std::collections::BTreeSet<u64>;
    pub type Subject = roaring::RoaringTreemap;

    #[mica_fuzz::signature]
    pub trait Treemap {
        fn new() -> Self;
        fn insert(&mut self, value: u64) -> bool;
        fn remove(&mut self, value: u64) -> bool;
        fn contains(&self, value: u64) -> bool;
        fn len(&self) -> u64;
        fn first_from(&self, value: u64) -> Option<u64>;
    }

    #[mica_fuzz::forward]
    impl Treemap for Model {
        fn remove(&mut self, value: u64) -> bool {
            self.remove(&value)
        }
        fn contains(&self, value: u64) -> bool {
            self.contains(&value)
        }
        fn len(&self) -> u64 {
            self.len() as u64
        }
        fn first_from(&self, value: u64) -> Option<u64> {
            self.range(value..).next().copied()
        }
    }

    #[mica_fuzz::forward]
    impl Treemap for Subject {
        fn first_from(&self, value: u64) -> Option<u64> {
            let mut values = self.iter();
            values.advance_to(value);
            values.next()
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use std::collections::BTreeSet;

    use roaring::RoaringTreemap;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(u64),
        Remove(u64),
        Contains(u64),
        FirstFrom(u64),
    }

    #[derive(Default)]
    pub struct Pair {
        model: BTreeSet<u64>,
        subject: RoaringTreemap,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Insert(value) => assert_eq!(model.insert(value), subject.insert(value)),
                Op::Remove(value) => assert_eq!(model.remove(&value), subject.remove(value)),
                Op::Contains(value) => assert_eq!(model.contains(&value), subject.contains(value)),
                Op::FirstFrom(value) => {
                    let mut values = subject.iter();
                    values.advance_to(value);
                    assert_eq!(model.range(value..).next().copied(), values.next());
                }
            }
            assert_eq!(model.len() as u64, subject.len());
        }
    }
}

#[cfg(feature = "machine")]
mod machine {
    use crate::cases::transitions::*;

    impl Peer for super::peer::Pair {
        type Op = super::peer::Op;
        const APPLY: fn(&mut Self, Self::Op) = Self::apply;

        fn transitions() -> BoxedStrategy<Self::Op> {
            use super::peer::Op::*;
            prop_oneof![
                4 => number::<u64>().prop_map(Insert),
                1 => number::<u64>().prop_map(Remove),
                1 => number::<u64>().prop_map(Contains),
                1 => number::<u64>().prop_map(FirstFrom),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Treemap};

    fn run<S: Treemap>() -> Option<u64> {
        let mut subject = S::new();
        subject.insert(1 << 32);
        subject.first_from(1)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Some(1 << 32));
}
