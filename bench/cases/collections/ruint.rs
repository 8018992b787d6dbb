//! ruint's `U64` against `u64`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = WordExpr;
    pub type Model = u64;
    pub type Subject = ruint::aliases::U64;

    #[mica_fuzz::signature]
    pub trait Word: Copy {
        fn of(value: u64) -> Self;
        fn wrapping_add(self, other: Self) -> Self;
        fn wrapping_sub(self, other: Self) -> Self;
        fn wrapping_mul(self, other: Self) -> Self;
        fn checked_div(self, other: Self) -> Option<Self>;
        fn shift_left(self, bits: Self) -> Self;
        fn shift_right(self, bits: Self) -> Self;
        fn value(&self) -> u64;
    }

    #[mica_fuzz::forward]
    impl Word for Model {
        fn of(value: u64) -> Self {
            value
        }
        fn shift_left(self, bits: Self) -> Self {
            if bits < 64 { self << bits } else { 0 }
        }
        fn shift_right(self, bits: Self) -> Self {
            if bits < 64 { self >> bits } else { 0 }
        }
        fn value(&self) -> u64 {
            *self
        }
    }

    #[mica_fuzz::forward]
    impl Word for Subject {
        fn of(value: u64) -> Self {
            Self::from(value)
        }
        fn shift_left(self, bits: Self) -> Self {
            self << bits
        }
        fn shift_right(self, bits: Self) -> Self {
            self >> bits
        }
        fn value(&self) -> u64 {
            self.to()
        }
    }
}

/// The peers keep one accumulator.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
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
                Op::Div(n) => (
                    model.checked_div(n).unwrap_or(model),
                    subject.checked_div(U64::from(n)).unwrap_or(subject),
                ),
                Op::ShiftLeft(bits) => (model.unbounded_shl(bits.into()), subject << U64::from(bits)),
                Op::ShiftRight(bits) => (model.unbounded_shr(bits.into()), subject >> U64::from(bits)),
            };
            assert_eq!(self.model, self.subject.to::<u64>());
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
                1 => number::<u64>().prop_map(Load),
                1 => number::<u64>().prop_map(Add),
                1 => number::<u64>().prop_map(Sub),
                1 => number::<u64>().prop_map(Mul),
                1 => number::<u64>().prop_map(Div),
                1 => (0..70u8).prop_map(ShiftLeft),
                1 => (0..70u8).prop_map(ShiftRight),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Word};

    fn run<S: Word>() -> u64 {
        S::of(2).shift_right(S::of(1)).value()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 1);
}
