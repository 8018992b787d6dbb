//! fixedbitset against a `Vec<bool>`.

use fixedbitset::FixedBitSet;
use models::Bits;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
pub enum Op {
    WithCapacity(u16),
    Grow(u16),
    Set(u16, bool),
    Put(u16),
    Contains(u16),
    Clear,
}

#[derive(Default)]
pub struct Pair {
    model: Bits,
    subject: FixedBitSet,
}

impl Pair {
    pub fn apply(&mut self, op: Op) {
        let Self { model, subject } = self;
        match op {
            Op::WithCapacity(bits) => {
                let bits = usize::from(bits) % 10_000;
                (*model, *subject) = (Bits::with_capacity(bits), FixedBitSet::with_capacity(bits));
            }
            Op::Grow(bits) => {
                model.grow(usize::from(bits) % 10_000);
                subject.grow(usize::from(bits) % 10_000);
            }
            Op::Set(..) | Op::Put(_) if model.len() == 0 => {}
            Op::Set(bit, enabled) => {
                let bit = usize::from(bit) % model.len();
                model.set(bit, enabled);
                subject.set(bit, enabled);
            }
            Op::Put(bit) => {
                let bit = usize::from(bit) % model.len();
                assert_eq!(model.put(bit), subject.put(bit));
            }
            Op::Contains(bit) => assert_eq!(model.contains(bit.into()), subject.contains(bit.into())),
            Op::Clear => {
                model.clear();
                subject.clear();
            }
        }
        assert_eq!(model.len(), subject.len());
        assert_eq!(model.count_ones(), subject.count_ones(..));
    }
}
