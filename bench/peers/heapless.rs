//! heapless's index map against a `BTreeMap` of bounded size.

use heapless::{Entry, FnvIndexMap};
use models::BoundedMap;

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
