//! circular-buffer against a `VecDeque`, in two registers.

use circular_buffer::CircularBuffer;
use models::Ring;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    PushBack(bool, i32),
    PushFront(bool, i32),
    PopBack(bool),
    PopFront(bool),
}

#[derive(Default)]
pub struct Pair {
    models: [Ring<8>; 2],
    subjects: [CircularBuffer<8, i32>; 2],
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let (Op::PushBack(second, _) | Op::PushFront(second, _) | Op::PopBack(second) | Op::PopFront(second)) =
            op;
        let (model, subject) =
            (&mut self.models[usize::from(second)], &mut self.subjects[usize::from(second)]);
        match op {
            Op::PushBack(_, item) => {
                model.push_back(item);
                subject.push_back(item);
            }
            Op::PushFront(_, item) => {
                model.push_front(item);
                subject.push_front(item);
            }
            Op::PopBack(_) => assert_eq!(model.pop_back(), subject.pop_back()),
            Op::PopFront(_) => assert_eq!(model.pop_front(), subject.pop_front()),
        }
        assert_eq!(model.len(), subject.len());
        assert_eq!(model.to_vec(), subject.to_vec());
        assert_eq!(self.models[0] == self.models[1], self.subjects[0] == self.subjects[1]);
    }
}
