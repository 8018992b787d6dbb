//! fixedbitset against a `Vec<bool>`.

/// A bit set of a fixed length. Writing past the end panics.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<bool>);

impl Bits {
    pub fn with_capacity(bits: usize) -> Self {
        Self(vec![false; bits])
    }

    pub fn grow(&mut self, bits: usize) {
        self.0.resize(bits.max(self.0.len()), false);
    }

    pub fn set(&mut self, bit: usize, enabled: bool) {
        self.0[bit] = enabled;
    }

    pub fn put(&mut self, bit: usize) -> bool {
        std::mem::replace(&mut self.0[bit], true)
    }

    pub fn contains(&self, bit: usize) -> bool {
        self.0.get(bit) == Some(&true)
    }

    pub fn clear(&mut self) {
        self.0.fill(false);
    }

    pub fn count_ones(&self) -> usize {
        self.0.iter().filter(|&&bit| bit).count()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = BitSetExpr;
    pub type Model = super::Bits;
    pub type Subject = fixedbitset::FixedBitSet;

    #[mica_fuzz::signature]
    pub trait BitSet {
        fn with_capacity(#[mica(range = 0..10_000)] bits: usize) -> Self;
        fn grow(&mut self, #[mica(range = 0..10_000)] bits: usize);
        fn set(&mut self, bit: usize, enabled: bool);
        fn put(&mut self, bit: usize) -> bool;
        fn contains(&self, bit: usize) -> bool;
        fn clear(&mut self);
        fn count_ones(&self) -> usize;
        fn len(&self) -> usize;
    }

    #[mica_fuzz::forward]
    impl BitSet for Model {}

    #[mica_fuzz::forward]
    impl BitSet for Subject {
        fn count_ones(&self) -> usize {
            self.count_ones(..)
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::Bits;
    use fixedbitset::FixedBitSet;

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
}

#[cfg(feature = "machine")]
mod machine {
    use crate::cases::transitions::*;

    impl Peer for super::peer::Pair {
        type Op = super::peer::Op;
        const APPLY: fn(&mut Self, Self::Op) = Self::apply;

        fn transitions() -> BoxedStrategy<Self::Op> {
            use super::peer::Op::*;
            prop_oneof![
                1 => number::<u16>().prop_map(WithCapacity),
                1 => number::<u16>().prop_map(Grow),
                3 => (number::<u16>(), any::<bool>()).prop_map(|(a, b)| Set(a, b)),
                3 => number::<u16>().prop_map(Put),
                2 => number::<u16>().prop_map(Contains),
                1 => Just(Clear),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{BitSet, Model, Subject};

    fn run<S: BitSet>() -> usize {
        S::with_capacity(32).count_ones()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 0);
}
