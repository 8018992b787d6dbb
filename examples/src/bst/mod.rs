//! The persistent map of John Hughes's "How to Specify It!", with his eight bugs.

pub mod bugs;
mod model;
mod tree;

pub use model::SortedList;
pub use tree::Tree;

/// A persistent map from `i32` to `i32`.
#[mica_fuzz::signature]
pub trait Bst {
    /// The empty map.
    fn nil() -> Self;
    /// The map with `key` bound to `value`.
    fn insert(&self, key: i32, value: i32) -> Self;
    /// The map without `key`.
    fn delete(&self, key: i32) -> Self;
    /// The entries of both. Where both have a key, the left value wins.
    fn union(&self, other: &Self) -> Self;
    /// The value of `key`.
    fn find(&self, key: i32) -> Option<i32>;
    /// The entries, by key.
    fn to_list(&self) -> Vec<(i32, i32)>;
    /// The keys, in order.
    fn keys(&self) -> Vec<i32>;
    /// How many entries it has.
    fn size(&self) -> usize;
}
