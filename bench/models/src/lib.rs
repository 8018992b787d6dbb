//! The models that Mica and its peers share, where no standard type will do, and the planted faults.

#![allow(clippy::len_without_is_empty, reason = "a model has only the methods that are compared")]

mod bag;
mod bits;
mod bounded_map;
mod lock;
mod ordered_map;
mod points;
mod registry;
mod ring;
mod sorted_vec;

pub use bag::Bag;
pub use bits::Bits;
pub use bounded_map::BoundedMap;
pub use lock::{Counter, LockedCounter};
pub use ordered_map::OrderedMap;
pub use points::Points;
pub use registry::Registry;
pub use ring::Ring;
pub use sorted_vec::SortedVec;
