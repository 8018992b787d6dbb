//! Finite maps: an association list against a red-black tree.
//!
//! It shows `invariant`. A tree that has lost its balance still gives the right answers, so no comparison
//! of results could find a missed rebalancing case.

pub mod bugs;
mod list;
mod tree;

pub use list::AssociationList;
pub use tree::RedBlackTree;

/// A persistent finite map.
#[mica_fuzz::signature]
pub trait FiniteMap<K, V> {
    /// The map with no bindings.
    fn empty() -> Self;
    /// The map with `key` bound to `value`.
    fn insert(&self, key: K, value: V) -> Self;
    /// The value of `key`.
    fn find(&self, key: &K) -> Option<V>;
    /// The map without `key`.
    fn remove(&self, key: &K) -> Self;
    /// The map of these bindings. A later one replaces an earlier one.
    fn from_list(bindings: Vec<(K, V)>) -> Self;
    /// The bindings, by key.
    fn bindings(&self) -> Vec<(K, V)>;
    /// Whether the representation keeps its own rules.
    #[mica(invariant)]
    fn is_well_formed(&self) -> bool;
}
