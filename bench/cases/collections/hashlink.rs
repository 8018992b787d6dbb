//! hashlink's map against a list of entries.

/// A map that keeps its entries in the order of their last insertion.
#[derive(Clone, Debug, Default)]
pub struct OrderedMap(Vec<(i32, i32)>);

impl OrderedMap {
    pub fn insert(&mut self, key: i32, value: i32) -> Option<i32> {
        let old = self.remove(&key);
        self.0.push((key, value));
        old
    }

    pub fn remove(&mut self, key: &i32) -> Option<i32> {
        let at = self.0.iter().position(|entry| entry.0 == *key)?;
        Some(self.0.remove(at).1)
    }

    pub fn get(&self, key: &i32) -> Option<&i32> {
        self.0.iter().find(|entry| entry.0 == *key).map(|entry| &entry.1)
    }

    pub fn pop_front(&mut self) -> Option<(i32, i32)> {
        if self.0.is_empty() { None } else { Some(self.0.remove(0)) }
    }

    pub fn shrink_to_fit(&mut self) {}

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn entries(&self) -> Vec<(i32, i32)> {
        self.0.clone()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = LinkedExpr;
    pub type Model = super::OrderedMap;
    pub type Subject = hashlink::LinkedHashMap<i32, i32>;

    #[mica_fuzz::signature]
    pub trait Linked {
        fn default() -> Self;
        fn insert(&mut self, key: i32, value: i32) -> Option<i32>;
        fn remove(&mut self, key: &i32) -> Option<i32>;
        fn get(&self, key: &i32) -> Option<&i32>;
        fn pop_front(&mut self) -> Option<(i32, i32)>;
        fn shrink_to_fit(&mut self);
        fn len(&self) -> usize;
        fn entries(&self) -> Vec<(i32, i32)>;
    }

    #[mica_fuzz::forward]
    impl Linked for Model {}

    #[mica_fuzz::forward]
    impl Linked for Subject {
        fn entries(&self) -> Vec<(i32, i32)> {
            self.iter().map(|(&key, &value)| (key, value)).collect()
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::OrderedMap;
    use hashlink::LinkedHashMap;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(i32, i32),
        Remove(i32),
        Get(i32),
        PopFront,
        ShrinkToFit,
    }

    #[derive(Default)]
    pub struct Pair {
        model: OrderedMap,
        subject: LinkedHashMap<i32, i32>,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Insert(key, value) => assert_eq!(model.insert(key, value), subject.insert(key, value)),
                Op::Remove(key) => assert_eq!(model.remove(&key), subject.remove(&key)),
                Op::Get(key) => assert_eq!(model.get(&key), subject.get(&key)),
                Op::PopFront => assert_eq!(model.pop_front(), subject.pop_front()),
                Op::ShrinkToFit => {
                    model.shrink_to_fit();
                    subject.shrink_to_fit();
                }
            }
            assert_eq!(model.len(), subject.len());
            assert!(subject.iter().map(|(&key, &value)| (key, value)).eq(model.entries()));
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
                4 => (number::<i32>(), number::<i32>()).prop_map(|(a, b)| Insert(a, b)),
                2 => number::<i32>().prop_map(Remove),
                1 => number::<i32>().prop_map(Get),
                1 => Just(PopFront),
                1 => Just(ShrinkToFit),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Linked, Model, Subject};

    fn run<S: Linked>() -> Vec<(i32, i32)> {
        let mut subject = S::default();
        for key in 0..=3 {
            subject.insert(key, key);
        }
        subject.remove(&0);
        subject.shrink_to_fit();
        subject.entries()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, vec![(1, 1), (2, 2), (3, 3)]);
}
