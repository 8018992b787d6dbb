//! Persistent finite sets: an ordered list against a weight-balanced search tree.
//!
//! It shows a type parameter, which Mica makes `i32`, and a closure argument, which Mica draws.

pub mod bugs;
mod list;
mod tree;

pub use list::OrderedList;
pub use tree::BalancedTree;

/// A persistent finite set.
#[mica_fuzz::signature]
pub trait FiniteSet<T> {
    /// The set with no members.
    fn empty() -> Self;
    /// Whether it has no members.
    fn is_empty(&self) -> bool;
    /// Whether `value` is a member.
    fn contains(&self, value: &T) -> bool;
    /// The set with `value`.
    fn add(&self, value: T) -> Self;
    /// The set without `value`.
    fn remove(&self, value: &T) -> Self;
    /// How many members it has.
    fn size(&self) -> usize;
    /// The members of either set.
    fn union(&self, other: &Self) -> Self;
    /// The members of both sets.
    fn intersect(&self, other: &Self) -> Self;
    /// The set of what `f` makes of each member.
    fn map(&self, f: impl Fn(T) -> T) -> Self;
}
