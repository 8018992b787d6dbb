//! slab against a bag of values.

use std::collections::BTreeMap;

/// A slab without its keys, since the order in which they are reused is not specified.
#[derive(Clone, Debug, Default)]
pub struct Bag(Vec<i32>);

impl Bag {
    /// The last value for each key.
    pub fn collect(entries: Vec<(usize, i32)>) -> Self {
        Self(entries.into_iter().collect::<BTreeMap<_, _>>().into_values().collect())
    }

    pub fn insert(&mut self, value: i32) {
        self.0.push(value);
    }

    pub fn remove_all(&mut self, value: i32) {
        self.0.retain(|&other| other != value);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn shrink_to_fit(&mut self) {}

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn values(&self) -> Vec<i32> {
        self.0.clone()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = StorageExpr;
    pub type Model = super::Bag;
    pub type Subject = slab::Slab<i32>;

    #[mica_fuzz::signature]
    pub trait Storage {
        fn default() -> Self;
        fn collect(#[mica(range = 0..10_000)] entries: Vec<(usize, i32)>) -> Self;
        fn insert(&mut self, value: i32);
        fn remove_all(&mut self, value: i32);
        fn clear(&mut self);
        fn shrink_to_fit(&mut self);
        fn len(&self) -> usize;
        #[mica(unordered)]
        fn values(&self) -> Vec<i32>;
    }

    #[mica_fuzz::forward]
    impl Storage for Model {}

    #[mica_fuzz::forward]
    impl Storage for Subject {
        fn collect(entries: Vec<(usize, i32)>) -> Self {
            entries.into_iter().collect()
        }
        fn insert(&mut self, value: i32) {
            self.insert(value);
        }
        fn remove_all(&mut self, value: i32) {
            self.retain(|_, other| *other != value);
        }
        fn values(&self) -> Vec<i32> {
            self.iter().map(|(_, &value)| value).collect()
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::Bag;
    use slab::Slab;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Collect(Vec<(u16, i32)>),
        Insert(i32),
        RemoveAll(i32),
        Clear,
        ShrinkToFit,
    }

    #[derive(Default)]
    pub struct Pair {
        model: Bag,
        subject: Slab<i32>,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Collect(entries) => {
                    let entries = entries.iter().map(|&(key, value)| (usize::from(key) % 10_000, value));
                    (*model, *subject) = (Bag::collect(entries.clone().collect()), entries.collect());
                }
                Op::Insert(value) => {
                    model.insert(value);
                    subject.insert(value);
                }
                Op::RemoveAll(value) => {
                    model.remove_all(value);
                    subject.retain(|_, other| *other != value);
                }
                Op::Clear => {
                    model.clear();
                    subject.clear();
                }
                Op::ShrinkToFit => {
                    model.shrink_to_fit();
                    subject.shrink_to_fit();
                }
            }
            assert_eq!(model.len(), subject.len());
            let mut values = [model.values(), subject.iter().map(|(_, &value)| value).collect()];
            values.iter_mut().for_each(|values| values.sort_unstable());
            assert_eq!(values[0], values[1]);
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
                1 => vec((number::<u16>(), number::<i32>()), 0..8).prop_map(Collect),
                6 => number::<i32>().prop_map(Insert),
                2 => number::<i32>().prop_map(RemoveAll),
                1 => Just(Clear),
                1 => Just(ShrinkToFit),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Storage, Subject};

    fn run<S: Storage>() -> usize {
        let mut subject = S::collect(vec![(1, 9)]);
        subject.insert(0);
        subject.insert(0);
        subject.len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 3);
}
