//! slab against a bag of values.

use models::Bag;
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
