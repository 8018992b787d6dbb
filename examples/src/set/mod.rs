//! Finite sets: a list against a binary search tree.

pub mod bugs;
mod list;
mod tree;

pub use list::ListSet;
pub use tree::BstSet;

/// A finite set.
#[mica_fuzz::signature]
#[allow(clippy::len_without_is_empty)]
pub trait Set<T> {
    /// The set with no members.
    fn empty() -> Self;
    /// Adds `value`, and says whether it was new.
    fn insert(&mut self, value: T) -> bool;
    /// Takes `value` out, and says whether it was there.
    fn remove(&mut self, value: &T) -> bool;
    /// Whether `value` is a member.
    fn contains(&self, value: &T) -> bool;
    /// The members of either set.
    fn union(&self, other: &Self) -> Self;
    /// How many members it has.
    fn len(&self) -> usize;
}
