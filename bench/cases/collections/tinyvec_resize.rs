//! tinyvec's spilling vector against `Vec`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = SpillingExpr;
    pub type Model = Vec<i32>;
    pub type Subject = tinyvec::TinyVec<[i32; 8]>;

    #[mica_fuzz::signature]
    pub trait Spilling {
        fn new() -> Self;
        fn push(&mut self, item: i32);
        fn pop(&mut self) -> Option<i32>;
        fn resize(&mut self, #[mica(range = 0..10_000)] len: usize, item: i32);
        fn truncate(&mut self, len: usize);
        fn len(&self) -> usize;
        fn as_slice(&self) -> &[i32];
    }

    #[mica_fuzz::forward]
    impl Spilling for Model {}

    #[mica_fuzz::forward]
    impl Spilling for Subject {}
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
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
                3 => number::<i32>().prop_map(Push),
                1 => Just(Pop),
                1 => (number::<u16>(), number::<i32>()).prop_map(|(a, b)| Resize(a, b)),
                1 => number::<u16>().prop_map(Truncate),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Spilling, Subject};

    // One past the inline capacity.
    fn run<S: Spilling>() -> Vec<i32> {
        let mut subject = S::new();
        subject.resize(9, 7);
        subject.as_slice().to_vec()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, vec![7; 9]);
}
