//! roaring's 32-bit set against a `BTreeSet`.

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = BitmapExpr;
    pub type Model = std::collections::BTreeSet<u32>;
    pub type Subject = roaring08::RoaringBitmap;

    #[mica_fuzz::signature]
    pub trait Bitmap {
        fn new() -> Self;
        fn insert(&mut self, value: u32) -> bool;
        fn remove(&mut self, value: u32) -> bool;
        fn contains(&self, value: u32) -> bool;
        fn len(&self) -> u64;
        fn or(&self, other: &Self) -> Self;
        fn and(&self, other: &Self) -> Self;
        fn minus(&self, other: &Self) -> Self;
    }

    #[mica_fuzz::forward]
    impl Bitmap for Model {
        fn remove(&mut self, value: u32) -> bool {
            self.remove(&value)
        }
        fn contains(&self, value: u32) -> bool {
            self.contains(&value)
        }
        fn len(&self) -> u64 {
            self.len() as u64
        }
        fn or(&self, other: &Self) -> Self {
            self | other
        }
        fn and(&self, other: &Self) -> Self {
            self & other
        }
        fn minus(&self, other: &Self) -> Self {
            self - other
        }
    }

    #[mica_fuzz::forward]
    impl Bitmap for Subject {
        fn or(&self, other: &Self) -> Self {
            self | other
        }
        fn and(&self, other: &Self) -> Self {
            self & other
        }
        fn minus(&self, other: &Self) -> Self {
            self - other
        }
    }
}

/// The peers keep two registers, since an operation has two operands.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use std::collections::BTreeSet;

    use roaring08::RoaringBitmap;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(u32),
        Remove(u32),
        Contains(u32),
        Or,
        And,
        Minus,
        Swap,
    }

    #[derive(Default)]
    pub struct Pair {
        model: BTreeSet<u32>,
        subject: RoaringBitmap,
        other: (BTreeSet<u32>, RoaringBitmap),
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject, other } = self;
            match op {
                Op::Insert(value) => assert_eq!(model.insert(value), subject.insert(value)),
                Op::Remove(value) => assert_eq!(model.remove(&value), subject.remove(value)),
                Op::Contains(value) => assert_eq!(model.contains(&value), subject.contains(value)),
                Op::Or => (*model, *subject) = (&*model | &other.0, &*subject | &other.1),
                Op::And => (*model, *subject) = (&*model & &other.0, &*subject & &other.1),
                Op::Minus => (*model, *subject) = (&*model - &other.0, &*subject - &other.1),
                Op::Swap => {
                    std::mem::swap(model, &mut other.0);
                    std::mem::swap(subject, &mut other.1);
                }
            }
            assert_eq!(model.len() as u64, subject.len());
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
                12 => number::<u32>().prop_map(Insert),
                2 => number::<u32>().prop_map(Remove),
                2 => number::<u32>().prop_map(Contains),
                1 => Just(Or),
                1 => Just(And),
                1 => Just(Minus),
                1 => Just(Swap),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Bitmap, Model, Subject};

    fn run<S: Bitmap>() -> u64 {
        let mut left = S::new();
        let mut right = S::new();
        for value in 0..4097 {
            left.insert(value);
        }
        right.insert(0);
        left.minus(&right).len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 4096);
}
