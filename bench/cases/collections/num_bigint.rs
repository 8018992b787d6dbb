//! num-bigint's `+=` of each scalar against `i128`, which no program is long enough to overflow.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = SumExpr;
    pub type Model = i128;
    pub type Subject = num_bigint::BigInt;

    #[mica_fuzz::signature]
    pub trait Sum {
        fn of(value: i64) -> Self;
        fn add_i32(&mut self, n: i32);
        fn add_i64(&mut self, n: i64);
        fn add_isize(&mut self, n: isize);
        fn add_u32(&mut self, n: u32);
        fn add_u64(&mut self, n: u64);
        fn add_usize(&mut self, n: usize);
        fn decimal(&self) -> String;
    }

    impl Sum for Model {
        fn of(value: i64) -> Self {
            value.into()
        }
        fn add_i32(&mut self, n: i32) {
            *self += n as i128;
        }
        fn add_i64(&mut self, n: i64) {
            *self += n as i128;
        }
        fn add_isize(&mut self, n: isize) {
            *self += n as i128;
        }
        fn add_u32(&mut self, n: u32) {
            *self += n as i128;
        }
        fn add_u64(&mut self, n: u64) {
            *self += n as i128;
        }
        fn add_usize(&mut self, n: usize) {
            *self += n as i128;
        }
        fn decimal(&self) -> String {
            self.to_string()
        }
    }

    impl Sum for Subject {
        fn of(value: i64) -> Self {
            value.into()
        }
        fn add_i32(&mut self, n: i32) {
            *self += n;
        }
        fn add_i64(&mut self, n: i64) {
            *self += n;
        }
        fn add_isize(&mut self, n: isize) {
            *self += n;
        }
        fn add_u32(&mut self, n: u32) {
            *self += n;
        }
        fn add_u64(&mut self, n: u64) {
            *self += n;
        }
        fn add_usize(&mut self, n: usize) {
            *self += n;
        }
        fn decimal(&self) -> String {
            self.to_string()
        }
    }
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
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
                1 => number::<i64>().prop_map(Load),
                1 => number::<i32>().prop_map(AddI32),
                1 => number::<i64>().prop_map(AddI64),
                1 => number::<isize>().prop_map(AddIsize),
                1 => number::<u32>().prop_map(AddU32),
                1 => number::<u64>().prop_map(AddU64),
                1 => number::<usize>().prop_map(AddUsize),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Sum};

    fn run<S: Sum>() -> String {
        let mut subject = S::of(5);
        subject.add_isize(-2);
        subject.decimal()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, "3".into());
}
