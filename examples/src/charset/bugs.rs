//! Planted bugs in the bit set.

use self::Bug::*;
use super::bits::character;
use super::{BitSet, CharSet};

crate::planted::bugs! {
    /// `remove` builds its mask in 32 bits, and so clears the upper half of the word.
    NarrowMask,
    /// `union` takes a set that lies between the other's least and greatest members for a subset.
    BoundsForSubset,
    /// `disjoint` answers from the first word in which both sets have members.
    FirstSharedWord,
    /// `diff` is the symmetric difference.
    SymmetricDiff,
    /// `cardinal` adds up in a byte, which wraps for the full set.
    ByteCardinal,
    /// `max` takes the lowest bit of the highest word.
    LowBitMax,
}

/// The bit set, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy(BitSet);

impl CharSet for Buggy {
    fn empty() -> Self {
        Self(BitSet::empty())
    }

    fn add(&self, character: u8) -> Self {
        Self(self.0.add(character))
    }

    fn singleton(character: u8) -> Self {
        Self(BitSet::singleton(character))
    }

    fn remove(&self, character: u8) -> Self {
        let mut set = self.0.remove(character);
        if has(NarrowMask) {
            set.0[usize::from(character / 64)] &= u64::from(u32::MAX);
        }
        Self(set)
    }

    fn union(&self, other: &Self) -> Self {
        let inside = has(BoundsForSubset) && self.min() < other.min() && other.max() < self.max();
        Self(if inside { self.0 } else { self.0.union(&other.0) })
    }

    fn intersect(&self, other: &Self) -> Self {
        Self(self.0.intersect(&other.0))
    }

    fn disjoint(&self, other: &Self) -> bool {
        if !has(FirstSharedWord) {
            return self.0.disjoint(&other.0);
        }
        self.0.0.into_iter().zip(other.0.0).find(|&(a, b)| a != 0 && b != 0).is_none_or(|(a, b)| a & b == 0)
    }

    fn diff(&self, other: &Self) -> Self {
        Self(if has(SymmetricDiff) { self.0.zip(&other.0, |a, b| a ^ b) } else { self.0.diff(&other.0) })
    }

    fn cardinal(&self) -> usize {
        if has(ByteCardinal) { usize::from(self.0.cardinal() as u8) } else { self.0.cardinal() }
    }

    fn elements(&self) -> Vec<u8> {
        self.0.elements()
    }

    fn min(&self) -> Option<u8> {
        self.0.min()
    }

    fn max(&self) -> Option<u8> {
        if !has(LowBitMax) {
            return self.0.max();
        }
        let word = self.0.0.iter().rposition(|&bits| bits != 0)?;
        Some(character(word, self.0.0[word].trailing_zeros()))
    }
}
