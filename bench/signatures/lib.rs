//! What a user of Mica writes for each case: a trait, and its impls for a model and for the type under test.
#![cfg(feature = "mica")]
#![allow(clippy::len_without_is_empty, reason = "a trait has only the methods that are compared")]

#[path = "../../examples/src/bst/mod.rs"]
pub mod bst;
pub mod circular_buffer;
pub mod fixedbitset;
pub mod full_set;
pub mod hashlink;
pub mod heapless;
pub mod im;
pub mod imbl;
pub mod lock;
pub mod num_bigint;
pub mod rangemap;
pub mod registry;
pub mod roaring_advance;
pub mod roaring_sub;
pub mod ruint;
pub mod set;
pub mod slab;
pub mod tinyvec_remove;
pub mod tinyvec_resize;
#[cfg(test)]
mod triggers;
