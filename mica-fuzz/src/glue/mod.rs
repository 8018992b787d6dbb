//! What the macros' output calls. Most of it is adapters, which turn data into arguments, and results into
//! something to compare.
//!
//! The macro follows the syntax of a type only as far as it must, to references, closures and abstract
//! types, and nests one adapter for each layer: `Option<&Self>` is built by `Maybe(Shared(..))`. At a concrete
//! type, [`select`] chooses the adapter by the traits that the type has.

pub mod accept;
pub mod argument;
mod audit;
mod block_on;
pub mod closure;
pub mod forward;
pub mod handle;
pub mod loan;
pub mod machine;
pub mod result;
pub mod select;
pub mod supertraits;
mod tracked;

pub use argument::from_bytes;
pub use audit::{audit, audit_allowing_leaks};
pub use block_on::block_on;
pub use closure::digest;
pub use tracked::{Tracked, TrackedUnit};
