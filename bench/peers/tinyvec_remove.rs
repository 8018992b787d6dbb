//! tinyvec's array-backed vector against `Vec`.

#[cfg(feature = "fixed")]
use tinyvec::ArrayVec;
#[cfg(not(feature = "fixed"))]
use tinyvec::ArrayishVec as ArrayVec;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Push(i32),
    Pop,
    SwapRemove(u8),
    Truncate(u8),
}

#[derive(Default)]
pub struct Pair {
    model: Vec<i32>,
    subject: ArrayVec<[i32; 8]>,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = self;
        match op {
            Op::Push(_) if model.len() == subject.capacity() => {}
            Op::Push(item) => {
                model.push(item);
                subject.push(item);
            }
            Op::Pop => assert_eq!(model.pop(), subject.pop()),
            Op::SwapRemove(_) if model.is_empty() => {}
            Op::SwapRemove(index) => {
                let index = usize::from(index) % model.len();
                assert_eq!(model.swap_remove(index), subject.swap_remove(index));
            }
            Op::Truncate(len) => {
                model.truncate(len.into());
                subject.truncate(len.into());
            }
        }
        assert_eq!(model.len(), subject.len());
        assert_eq!(model.as_slice(), subject.as_slice());
    }
}
