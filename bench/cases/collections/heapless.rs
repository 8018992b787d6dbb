//! heapless's index map against a `BTreeMap` of bounded size.

use std::collections::BTreeMap;

/// A map of at most `N` entries.
#[derive(Clone, Debug, Default)]
pub struct BoundedMap<const N: usize>(BTreeMap<u8, u8>);

impl<const N: usize> BoundedMap<N> {
    fn has_room_for(&self, key: u8) -> bool {
        self.0.len() < N || self.0.contains_key(&key)
    }

    /// The old value, or the entry back if the map is full.
    pub fn insert(&mut self, key: u8, value: u8) -> Result<Option<u8>, (u8, u8)> {
        if self.has_room_for(key) { Ok(self.0.insert(key, value)) } else { Err((key, value)) }
    }

    /// The value that `key` has afterwards, or `None` if the map is full.
    pub fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8> {
        if self.has_room_for(key) { Some(*self.0.entry(key).or_insert(value)) } else { None }
    }

    pub fn remove(&mut self, key: &u8) -> Option<u8> {
        self.0.remove(key)
    }

    pub fn get(&self, key: &u8) -> Option<&u8> {
        self.0.get(key)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    use super::BoundedMap;
    use heapless::{Entry, FnvIndexMap};

    pub type Expr = BoundedExpr;
    pub type Model = BoundedMap<16>;
    pub type Subject = FnvIndexMap<u8, u8, 16>;

    #[mica_fuzz::signature]
    pub trait Bounded {
        fn default() -> Self;
        fn insert(&mut self, key: u8, value: u8) -> Result<Option<u8>, (u8, u8)>;
        fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8>;
        fn remove(&mut self, key: &u8) -> Option<u8>;
        fn get(&self, key: &u8) -> Option<&u8>;
        fn len(&self) -> usize;
    }

    #[mica_fuzz::forward]
    impl<const N: usize> Bounded for BoundedMap<N> {}

    #[mica_fuzz::forward]
    impl<const N: usize> Bounded for FnvIndexMap<u8, u8, N> {
        fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8> {
            match self.entry(key) {
                Entry::Occupied(entry) => Some(*entry.get()),
                Entry::Vacant(entry) => entry.insert(value).ok().copied(),
            }
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::BoundedMap;
    use heapless::{Entry, FnvIndexMap};

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(u8, u8),
        GetOrInsert(u8, u8),
        Remove(u8),
        Get(u8),
    }

    #[derive(Default)]
    pub struct Pair {
        model: BoundedMap<16>,
        subject: FnvIndexMap<u8, u8, 16>,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::Insert(key, value) => assert_eq!(model.insert(key, value), subject.insert(key, value)),
                Op::GetOrInsert(key, value) => {
                    let got = match subject.entry(key) {
                        Entry::Occupied(entry) => Some(*entry.get()),
                        Entry::Vacant(entry) => entry.insert(value).ok().copied(),
                    };
                    assert_eq!(model.get_or_insert(key, value), got);
                }
                Op::Remove(key) => assert_eq!(model.remove(&key), subject.remove(&key)),
                Op::Get(key) => assert_eq!(model.get(&key), subject.get(&key)),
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
                2 => (number::<u8>(), any::<u8>()).prop_map(|(a, b)| Insert(a, b)),
                2 => (number::<u8>(), any::<u8>()).prop_map(|(a, b)| GetOrInsert(a, b)),
                2 => number::<u8>().prop_map(Remove),
                1 => number::<u8>().prop_map(Get),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Bounded, Model, Subject};

    fn run<S: Bounded, const KEYS: u8>() -> bool {
        let mut subject = S::default();
        (0..KEYS).all(|n| subject.get_or_insert(n * n, n) == Some(n))
    }
    crate::cases::trigger::published(
        run::<BoundedMap<4>, 3>,
        run::<heapless::FnvIndexMap<u8, u8, 4>, 3>,
        true,
    );
    crate::cases::trigger::published(run::<Model, 16>, run::<Subject, 16>, true);
}
