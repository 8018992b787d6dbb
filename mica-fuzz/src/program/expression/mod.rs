//! Expressions: one call, with nested calls for its operands.
//!
//! The macro derives an enum of expressions for each signature. Mica runs only scripts, so this module
//! converts between the two.

mod extract;
mod flatten;
mod node;

pub(crate) use extract::last_expression;
pub(crate) use flatten::flatten;
pub use node::{Literal, Node, Signature};
