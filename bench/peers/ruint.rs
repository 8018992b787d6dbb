//! ruint's `U64` against `u64`, as an accumulator.

use ruint::aliases::U64;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Load(u64),
    Add(u64),
    Sub(u64),
    Mul(u64),
    Div(u64),
    ShiftLeft(u8),
    ShiftRight(u8),
}

#[derive(Default)]
pub struct Pair {
    model: u64,
    subject: U64,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = *self;
        (self.model, self.subject) = match op {
            Op::Load(n) => (n, U64::from(n)),
            Op::Add(n) => (model.wrapping_add(n), subject.wrapping_add(U64::from(n))),
            Op::Sub(n) => (model.wrapping_sub(n), subject.wrapping_sub(U64::from(n))),
            Op::Mul(n) => (model.wrapping_mul(n), subject.wrapping_mul(U64::from(n))),
            Op::Div(n) => {
                (model.checked_div(n).unwrap_or(model), subject.checked_div(U64::from(n)).unwrap_or(subject))
            }
            Op::ShiftLeft(bits) => (model.unbounded_shl(bits.into()), subject << U64::from(bits)),
            Op::ShiftRight(bits) => (model.unbounded_shr(bits.into()), subject >> U64::from(bits)),
        };
        assert_eq!(self.model, self.subject.to::<u64>());
    }
}
