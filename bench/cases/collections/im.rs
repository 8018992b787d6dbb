//! im's ordered map against a `BTreeMap`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = SortedExpr;
    pub type Model = std::collections::BTreeMap<i32, i32>;
    pub type Subject = im::OrdMap<i32, i32>;

    #[mica_fuzz::signature]
    pub trait Sorted {
        fn new() -> Self;
        fn insert(&mut self, key: i32, value: i32) -> Option<i32>;
        fn remove(&mut self, key: &i32) -> Option<i32>;
        fn get(&self, key: &i32) -> Option<&i32>;
        fn len(&self) -> usize;
        fn first_from(&self, key: i32) -> Option<(&i32, &i32)>;
    }

    #[mica_fuzz::forward]
    impl Sorted for Model {
        fn first_from(&self, key: i32) -> Option<(&i32, &i32)> {
            self.range(key..).next()
        }
    }

    #[mica_fuzz::forward]
    impl Sorted for Subject {
        fn first_from(&self, key: i32) -> Option<(&i32, &i32)> {
            self.range(key..).next()
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use std::collections::BTreeMap;

    use im::OrdMap;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(i32, i32),
        Remove(i32),
        Get(i32),
        FirstFrom(i32),
    }

    #[derive(Default)]
    pub struct Pair {
        model: BTreeMap<i32, i32>,
        subject: OrdMap<i32, i32>,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Insert(key, value) => assert_eq!(model.insert(key, value), subject.insert(key, value)),
                Op::Remove(key) => assert_eq!(model.remove(&key), subject.remove(&key)),
                Op::Get(key) => assert_eq!(model.get(&key), subject.get(&key)),
                Op::FirstFrom(key) => assert_eq!(model.range(key..).next(), subject.range(key..).next()),
            }
            assert_eq!(model.len(), subject.len());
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
                1 => number::<i32>().prop_map(Remove),
                1 => number::<i32>().prop_map(Get),
                1 => number::<i32>().prop_map(FirstFrom),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Sorted, Subject};

    fn run<S: Sorted>() -> Option<i32> {
        let mut subject = S::new();
        for key in (2..=130).step_by(2) {
            subject.insert(key, 0);
        }
        subject.first_from(65).map(|(&key, _)| key)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Some(66));
}
