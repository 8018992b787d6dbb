//! The example's tree, model and faults, behind a trait that Mica has not marked.
#![allow(dead_code, reason = "the example has items for its own tests")]

#[path = "../../examples/src/bst/bugs.rs"]
pub mod bugs;
#[path = "../../examples/src/bst/model.rs"]
mod model;
#[path = "../../examples/src/bst/tree.rs"]
mod tree;

pub use model::SortedList;
use tree::Tree;

pub trait Bst {
    fn nil() -> Self;
    fn insert(&self, key: i32, value: i32) -> Self;
    fn delete(&self, key: i32) -> Self;
    fn union(&self, other: &Self) -> Self;
    fn find(&self, key: i32) -> Option<i32>;
    fn to_list(&self) -> Vec<(i32, i32)>;
    fn keys(&self) -> Vec<i32>;
    fn size(&self) -> usize;
}
