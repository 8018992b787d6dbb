//! imbl's vector against a `VecDeque`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = SequenceExpr;
    pub type Model = std::collections::VecDeque<i32>;
    pub type Subject = imbl::Vector<i32>;

    #[mica_fuzz::signature]
    pub trait Sequence {
        fn new() -> Self;
        fn push_front(&mut self, item: i32);
        fn push_back(&mut self, item: i32);
        fn pop_front(&mut self) -> Option<i32>;
        fn pop_back(&mut self) -> Option<i32>;
        fn append(&mut self, other: Self);
        fn get(&self, index: usize) -> Option<&i32>;
        fn len(&self) -> usize;
    }

    #[mica_fuzz::forward]
    impl Sequence for Model {
        fn append(&mut self, other: Self) {
            self.extend(other);
        }
    }

    #[mica_fuzz::forward]
    impl Sequence for Subject {}
}

/// The peers keep two registers, since an operation has two operands.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use std::collections::VecDeque;

    use imbl::Vector;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        PushFront(i32),
        PushBack(i32),
        PopFront,
        PopBack,
        Append,
        Get(u16),
        Swap,
    }

    #[derive(Default)]
    pub struct Pair {
        model: VecDeque<i32>,
        subject: Vector<i32>,
        other: (VecDeque<i32>, Vector<i32>),
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject, other } = self;
            match op {
                Op::PushFront(item) => {
                    model.push_front(item);
                    subject.push_front(item);
                }
                Op::PushBack(item) => {
                    model.push_back(item);
                    subject.push_back(item);
                }
                Op::PopFront => assert_eq!(model.pop_front(), subject.pop_front()),
                Op::PopBack => assert_eq!(model.pop_back(), subject.pop_back()),
                Op::Append => {
                    model.append(&mut other.0);
                    subject.append(std::mem::take(&mut other.1));
                }
                Op::Get(index) => {
                    let index = usize::from(index) % (model.len() + 1);
                    assert_eq!(model.get(index), subject.get(index));
                }
                Op::Swap => {
                    std::mem::swap(model, &mut other.0);
                    std::mem::swap(subject, &mut other.1);
                }
            }
            assert_eq!(model.len(), subject.len());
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
                4 => number::<i32>().prop_map(PushFront),
                4 => number::<i32>().prop_map(PushBack),
                1 => Just(PopFront),
                1 => Just(PopBack),
                1 => Just(Append),
                1 => any::<u16>().prop_map(Get),
                1 => Just(Swap),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Sequence, Subject};

    fn run<S: Sequence>() -> usize {
        let mut left = S::new();
        let mut right = S::new();
        left.push_front(0);
        for item in 0..4161 {
            right.push_front(item);
        }
        left.append(right);
        for item in 0..129 {
            left.push_front(item);
        }
        left.len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 4291);
}
