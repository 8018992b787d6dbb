//! circular-buffer against a `VecDeque`.

use std::collections::VecDeque;

/// A queue of at most `N` items. A push onto a full one drops the item at the other end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ring<const N: usize>(VecDeque<i32>);

impl<const N: usize> Ring<N> {
    pub fn push_back(&mut self, item: i32) {
        self.0.push_back(item);
        if self.0.len() > N {
            self.0.pop_front();
        }
    }

    pub fn push_front(&mut self, item: i32) {
        self.0.push_front(item);
        self.0.truncate(N);
    }

    pub fn pop_back(&mut self) -> Option<i32> {
        self.0.pop_back()
    }

    pub fn pop_front(&mut self) -> Option<i32> {
        self.0.pop_front()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn to_vec(&self) -> Vec<i32> {
        self.0.iter().copied().collect()
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    use super::Ring;
    use circular_buffer::CircularBuffer;

    pub type Expr = BufferExpr;
    pub type Model = Ring<8>;
    pub type Subject = CircularBuffer<8, i32>;

    #[mica_fuzz::signature]
    pub trait Buffer {
        fn default() -> Self;
        fn push_back(&mut self, item: i32);
        fn push_front(&mut self, item: i32);
        fn pop_back(&mut self) -> Option<i32>;
        fn pop_front(&mut self) -> Option<i32>;
        fn eq(&self, other: &Self) -> bool;
        fn len(&self) -> usize;
        fn to_vec(&self) -> Vec<i32>;
    }

    #[mica_fuzz::forward]
    impl<const N: usize> Buffer for Ring<N> {}

    #[mica_fuzz::forward]
    impl<const N: usize> Buffer for CircularBuffer<N, i32> {}
}

/// The peers keep two registers, since an operation has two operands.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::Ring;
    use circular_buffer::CircularBuffer;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        PushBack(bool, i32),
        PushFront(bool, i32),
        PopBack(bool),
        PopFront(bool),
    }

    #[derive(Default)]
    pub struct Pair {
        models: [Ring<8>; 2],
        subjects: [CircularBuffer<8, i32>; 2],
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let (Op::PushBack(second, _)
            | Op::PushFront(second, _)
            | Op::PopBack(second)
            | Op::PopFront(second)) = op;
            let (model, subject) =
                (&mut self.models[usize::from(second)], &mut self.subjects[usize::from(second)]);
            match op {
                Op::PushBack(_, item) => {
                    model.push_back(item);
                    subject.push_back(item);
                }
                Op::PushFront(_, item) => {
                    model.push_front(item);
                    subject.push_front(item);
                }
                Op::PopBack(_) => assert_eq!(model.pop_back(), subject.pop_back()),
                Op::PopFront(_) => assert_eq!(model.pop_front(), subject.pop_front()),
            }
            assert_eq!(model.len(), subject.len());
            assert_eq!(model.to_vec(), subject.to_vec());
            assert_eq!(self.models[0] == self.models[1], self.subjects[0] == self.subjects[1]);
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
                2 => (any::<bool>(), number::<i32>()).prop_map(|(a, b)| PushBack(a, b)),
                2 => (any::<bool>(), number::<i32>()).prop_map(|(a, b)| PushFront(a, b)),
                1 => any::<bool>().prop_map(PopBack),
                1 => any::<bool>().prop_map(PopFront),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Buffer, Model, Subject};

    fn run<S: Buffer, const N: i32>() -> bool {
        let mut left = S::default();
        let mut right = S::default();
        for item in 1..=N {
            left.push_back(item);
        }
        for item in 0..=N {
            right.push_back(item);
        }
        left.eq(&right)
    }
    crate::cases::trigger::published(
        run::<Ring<2>, 2>,
        run::<circular_buffer::CircularBuffer<2, i32>, 2>,
        true,
    );
    crate::cases::trigger::published(run::<Model, 8>, run::<Subject, 8>, true);
}
