//! rangemap's inclusive set against a flag for each point, in two registers.

use models::Points;
use rangemap::RangeInclusiveSet;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Insert(bool, u8, u8),
    Remove(bool, u8, u8),
    Contains(bool, u8),
}

#[derive(Default)]
pub struct Pair {
    models: [Points; 2],
    subjects: [RangeInclusiveSet<u8>; 2],
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let (Op::Insert(second, ..) | Op::Remove(second, ..) | Op::Contains(second, _)) = op;
        let (model, subject) =
            (&mut self.models[usize::from(second)], &mut self.subjects[usize::from(second)]);
        match op {
            Op::Insert(_, a, b) => {
                model.insert(a.min(b), a.max(b));
                subject.insert(a.min(b)..=a.max(b));
            }
            Op::Remove(_, a, b) => {
                model.remove(a.min(b), a.max(b));
                subject.remove(a.min(b)..=a.max(b));
            }
            Op::Contains(_, point) => assert_eq!(model.contains(&point), subject.contains(&point)),
        }
        assert!(subject.iter().map(|range| (*range.start(), *range.end())).eq(model.ranges()));
        assert_eq!(self.models[0] == self.models[1], self.subjects[0] == self.subjects[1]);
    }
}
