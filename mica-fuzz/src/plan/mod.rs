//! Plans: how the derived code turns data into arguments, and results into something to compare.
//!
//! The macro follows the syntax of a type only as far as it must, to references, closures and abstract
//! types, and nests one plan for each layer. At a concrete type it lets a [`ladder`] decide by traits.

pub mod argument;
pub mod bounds;
pub mod closure;
mod closure_source;
pub mod feed;
pub mod foreign;
pub mod invariant;
pub mod iterator;
pub mod ladder;
pub mod narrow;
pub mod nested;
mod observe;
pub mod operand;
pub mod place;
pub mod result;

pub use closure::digest;
pub(crate) use closure::forget_parked_closures;
pub(crate) use iterator::{COLLECTED, IN_SIZE_HINT};
pub use observe::{Class, Observe};
