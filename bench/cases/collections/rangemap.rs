//! rangemap's inclusive set against a flag for each point.

/// A set of inclusive ranges, as a flag for each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Points([bool; 256]);

impl Default for Points {
    fn default() -> Self {
        Self([false; 256])
    }
}

impl Points {
    pub fn insert(&mut self, start: u8, end: u8) {
        self.0[start.into()..=end.into()].fill(true);
    }

    pub fn remove(&mut self, start: u8, end: u8) {
        self.0[start.into()..=end.into()].fill(false);
    }

    pub fn contains(&self, point: &u8) -> bool {
        self.0[usize::from(*point)]
    }

    /// The longest runs, in order.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for point in (0..=u8::MAX).filter(|point| self.contains(point)) {
            match ranges.last_mut() {
                Some((_, end)) if *end + 1 == point => *end = point,
                _ => ranges.push((point, point)),
            }
        }
        ranges
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = RangesExpr;
    pub type Model = super::Points;
    pub type Subject = rangemap::RangeInclusiveSet<u8>;

    #[mica_fuzz::signature]
    pub trait Ranges {
        fn default() -> Self;
        #[mica(requires = start <= end)]
        fn insert(&mut self, start: u8, end: u8);
        #[mica(requires = start <= end)]
        fn remove(&mut self, start: u8, end: u8);
        fn contains(&self, point: &u8) -> bool;
        fn eq(&self, other: &Self) -> bool;
        fn ranges(&self) -> Vec<(u8, u8)>;
    }

    #[mica_fuzz::forward]
    impl Ranges for Model {}

    #[mica_fuzz::forward]
    impl Ranges for Subject {
        fn insert(&mut self, start: u8, end: u8) {
            self.insert(start..=end);
        }
        fn remove(&mut self, start: u8, end: u8) {
            self.remove(start..=end);
        }
        fn ranges(&self) -> Vec<(u8, u8)> {
            self.iter().map(|range| (*range.start(), *range.end())).collect()
        }
    }
}

/// The peers keep two registers, since an operation has two operands.
#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::Points;
    use rangemap::RangeInclusiveSet;

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        Insert(bool, u8, u8),
        Remove(bool, u8, u8),
        Contains(bool, u8),
    }

    #[derive(Default)]
    pub struct Pair {
        models: [Points; 2],
        subjects: [RangeInclusiveSet<u8>; 2],
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let (Op::Insert(second, ..) | Op::Remove(second, ..) | Op::Contains(second, _)) = op;
            let (model, subject) =
                (&mut self.models[usize::from(second)], &mut self.subjects[usize::from(second)]);
            match op {
                Op::Insert(_, a, b) => {
                    model.insert(a.min(b), a.max(b));
                    subject.insert(a.min(b)..=a.max(b));
                }
                Op::Remove(_, a, b) => {
                    model.remove(a.min(b), a.max(b));
                    subject.remove(a.min(b)..=a.max(b));
                }
                Op::Contains(_, point) => assert_eq!(model.contains(&point), subject.contains(&point)),
            }
            assert!(subject.iter().map(|range| (*range.start(), *range.end())).eq(model.ranges()));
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
                3 => (any::<bool>(), number::<u8>(), number::<u8>()).prop_map(|(a, b, c)| Insert(a, b, c)),
                2 => (any::<bool>(), number::<u8>(), number::<u8>()).prop_map(|(a, b, c)| Remove(a, b, c)),
                1 => (any::<bool>(), number::<u8>()).prop_map(|(a, b)| Contains(a, b)),
            ]
            .boxed()
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Ranges, Subject};

    fn run<S: Ranges>() -> bool {
        let mut left = S::default();
        let mut right = S::default();
        left.insert(1, 1);
        right.insert(1, 2);
        left.eq(&right)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, false);
}
