//! imbl's vector against a `VecDeque`, in two registers.

use std::collections::VecDeque;

use imbl::Vector;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    PushFront(i32),
    PushBack(i32),
    PopFront,
    PopBack,
    Append,
    Get(u16),
    Swap,
}

#[derive(Default)]
pub struct Pair {
    model: VecDeque<i32>,
    subject: Vector<i32>,
    other: (VecDeque<i32>, Vector<i32>),
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject, other } = self;
        match op {
            Op::PushFront(item) => {
                model.push_front(item);
                subject.push_front(item);
            }
            Op::PushBack(item) => {
                model.push_back(item);
                subject.push_back(item);
            }
            Op::PopFront => assert_eq!(model.pop_front(), subject.pop_front()),
            Op::PopBack => assert_eq!(model.pop_back(), subject.pop_back()),
            Op::Append => {
                model.append(&mut other.0);
                subject.append(std::mem::take(&mut other.1));
            }
            Op::Get(index) => {
                let index = usize::from(index) % (model.len() + 1);
                assert_eq!(model.get(index), subject.get(index));
            }
            Op::Swap => {
                std::mem::swap(model, &mut other.0);
                std::mem::swap(subject, &mut other.1);
            }
        }
        assert_eq!(model.len(), subject.len());
    }
}
