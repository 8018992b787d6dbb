//! im's ordered map against a `BTreeMap`.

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
