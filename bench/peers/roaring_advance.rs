//! roaring's 64-bit set against a `BTreeSet`.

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
