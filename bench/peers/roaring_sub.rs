//! roaring's 32-bit set against a `BTreeSet`, in two registers.

use std::collections::BTreeSet;

use roaring08::RoaringBitmap;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Insert(u32),
    Remove(u32),
    Contains(u32),
    Or,
    And,
    Minus,
    Swap,
}

#[derive(Default)]
pub struct Pair {
    model: BTreeSet<u32>,
    subject: RoaringBitmap,
    other: (BTreeSet<u32>, RoaringBitmap),
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject, other } = self;
        match op {
            Op::Insert(value) => assert_eq!(model.insert(value), subject.insert(value)),
            Op::Remove(value) => assert_eq!(model.remove(&value), subject.remove(value)),
            Op::Contains(value) => assert_eq!(model.contains(&value), subject.contains(value)),
            Op::Or => (*model, *subject) = (&*model | &other.0, &*subject | &other.1),
            Op::And => (*model, *subject) = (&*model & &other.0, &*subject & &other.1),
            Op::Minus => (*model, *subject) = (&*model - &other.0, &*subject - &other.1),
            Op::Swap => {
                std::mem::swap(model, &mut other.0);
                std::mem::swap(subject, &mut other.1);
            }
        }
        assert_eq!(model.len() as u64, subject.len());
    }
}
