//! `BTreeSet` against a sorted `Vec`. Each operation is one call.

use std::collections::BTreeSet;

use models::SortedVec;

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
