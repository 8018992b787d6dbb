//! num-bigint's `+=` of each scalar against `i128`.

use num_bigint::BigInt;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    Load(i64),
    AddI32(i32),
    AddI64(i64),
    AddIsize(isize),
    AddU32(u32),
    AddU64(u64),
    AddUsize(usize),
}

#[derive(Default)]
pub struct Pair {
    model: i128,
    subject: BigInt,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = self;
        match op {
            Op::Load(n) => (*model, *subject) = (n.into(), n.into()),
            Op::AddI32(n) => {
                *model += n as i128;
                *subject += n;
            }
            Op::AddI64(n) => {
                *model += n as i128;
                *subject += n;
            }
            Op::AddIsize(n) => {
                *model += n as i128;
                *subject += n;
            }
            Op::AddU32(n) => {
                *model += n as i128;
                *subject += n;
            }
            Op::AddU64(n) => {
                *model += n as i128;
                *subject += n;
            }
            Op::AddUsize(n) => {
                *model += n as i128;
                *subject += n;
            }
        }
        assert_eq!(model.to_string(), subject.to_string());
    }
}
