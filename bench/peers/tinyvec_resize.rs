//! tinyvec's spilling vector against `Vec`.

use tinyvec::TinyVec;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Push(i32),
    Pop,
    Resize(u16, i32),
    Truncate(u16),
}

#[derive(Default)]
pub struct Pair {
    model: Vec<i32>,
    subject: TinyVec<[i32; 8]>,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = self;
        match op {
            Op::Push(item) => {
                model.push(item);
                subject.push(item);
            }
            Op::Pop => assert_eq!(model.pop(), subject.pop()),
            Op::Resize(len, item) => {
                model.resize(usize::from(len) % 10_000, item);
                subject.resize(usize::from(len) % 10_000, item);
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
