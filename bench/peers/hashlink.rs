//! hashlink's map against a list of entries.

use hashlink::LinkedHashMap;
use models::OrderedMap;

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
