//! What the author of a hand-written harness writes for each case: an enum, its dispatch, and the checks.

pub mod bst;
pub mod circular_buffer;
pub mod fixedbitset;
pub mod hashlink;
pub mod heapless;
pub mod im;
pub mod imbl;
pub mod num_bigint;
pub mod rangemap;
pub mod roaring_advance;
pub mod roaring_sub;
pub mod ruint;
pub mod set;
pub mod slab;
pub mod tinyvec_remove;
pub mod tinyvec_resize;
