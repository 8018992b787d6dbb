//! Adapters: how the derived code turns data into arguments, and results into something to compare.
//!
//! The macro follows the syntax of a type only as far as it must, to references, closures and abstract
//! types, and nests one adapter for each layer. At a concrete type it lets a [`select`] decide by traits.

pub mod allocation;
pub mod argument;
mod block_on;
pub mod bounds;
pub mod closure;
mod closure_source;
pub mod foreign;
pub mod forward;
pub mod invariant;
pub mod iterator;
pub mod iterator_argument;
pub mod machine;
pub mod narrow;
pub mod nested;
pub mod operand;
pub mod place;
pub mod result;
pub mod select;

pub use block_on::block_on;
pub use closure::digest;
