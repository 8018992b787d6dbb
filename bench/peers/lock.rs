//! The three-constant lock.

use models::{Counter, LockedCounter};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    First(u32),
    Second(u64),
    Third(u32),
}

#[derive(Default)]
pub struct Pair {
    model: Counter,
    subject: LockedCounter,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = self;
        match op {
            Op::First(code) => {
                model.first(code);
                subject.first(code);
            }
            Op::Second(code) => {
                model.second(code);
                subject.second(code);
            }
            Op::Third(code) => {
                model.third(code);
                subject.third(code);
            }
        }
        assert_eq!(model.count(), subject.count());
    }
}
