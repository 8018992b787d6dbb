//! What a case needs to give proptest-state-machine a strategy, with weights and ranges set by hand.

use std::fmt::Debug;
use std::ops::Range;

pub use proptest::collection::vec;
pub use proptest::prelude::*;

/// A model and a subject, and how to draw operations for them.
pub trait Peer: Default + 'static {
    type Op: Clone + Debug;
    const APPLY: fn(&mut Self, Self::Op);
    /// The lengths of its programs.
    const STEPS: Range<usize> = 1..201;

    fn transitions() -> BoxedStrategy<Self::Op>;
}

/// Draws numbers that are mostly small, so that keys repeat.
pub fn number<T: Arbitrary + From<u8>>() -> impl Strategy<Value = T> {
    prop_oneof![2 => (0..16u8).prop_map(T::from), 1 => any::<u8>().prop_map(T::from), 1 => any::<T>()]
}
