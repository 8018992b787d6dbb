//! Character sets: the standard library's `BTreeSet` against a bit set.
//!
//! It shows a type from another crate as the reference. A character is a byte, as it is in OCaml.

mod bits;
pub mod bugs;
mod standard;

pub use bits::BitSet;

/// A persistent set of 8-bit characters.
#[mica_fuzz::signature]
pub trait CharSet {
    /// The set with no members.
    fn empty() -> Self;
    /// The set with `character`.
    fn add(&self, character: u8) -> Self;
    /// The set of `character` alone.
    fn singleton(character: u8) -> Self;
    /// The set without `character`.
    fn remove(&self, character: u8) -> Self;
    /// The members of either set.
    fn union(&self, other: &Self) -> Self;
    /// The members of both sets.
    fn intersect(&self, other: &Self) -> Self;
    /// Whether the sets share no member.
    fn disjoint(&self, other: &Self) -> bool;
    /// The members that are not in `other`.
    fn diff(&self, other: &Self) -> Self;
    /// How many members it has.
    fn cardinal(&self) -> usize;
    /// The members, in order.
    fn elements(&self) -> Vec<u8>;
    /// The least member.
    fn min(&self) -> Option<u8>;
    /// The greatest member.
    fn max(&self) -> Option<u8>;
}
