//! tinyvec's array-backed vector against `Vec`.

#[cfg(feature = "mica")]
pub mod mica {
    #[cfg(feature = "fixed")]
    use tinyvec::ArrayVec;
    #[cfg(not(feature = "fixed"))]
    use tinyvec::ArrayishVec as ArrayVec;

    const CAPACITY: usize = 8;
    pub type Expr = ArrayExpr;
    pub type Model = Vec<i32>;
    pub type Subject = ArrayVec<[i32; CAPACITY]>;

    #[mica_fuzz::signature]
    pub trait Array {
        fn new() -> Self;
        #[mica(requires = self.len() < CAPACITY)]
        fn push(&mut self, item: i32);
        fn pop(&mut self) -> Option<i32>;
        fn swap_remove(&mut self, index: usize) -> i32;
        fn truncate(&mut self, len: usize);
        fn len(&self) -> usize;
        fn as_slice(&self) -> &[i32];
    }

    #[mica_fuzz::forward]
    impl Array for Model {}

    #[mica_fuzz::forward]
    impl Array for Subject {}
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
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
                1 => any::<u8>().prop_map(SwapRemove),
                1 => (0..10u8).prop_map(Truncate),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Array, Model, Subject};

    fn run<S: Array>() -> i32 {
        let mut subject = S::new();
        subject.push(7);
        subject.swap_remove(0)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 7);
}
