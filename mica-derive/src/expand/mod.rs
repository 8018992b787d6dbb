//! Turns a model into tokens: the table that describes it, and the dispatch to any two implementors.
//!
//! Nothing here can fail. In the generated code, `__m` is the runtime's `__private` module.

mod acceptance;
mod adapters;
mod closure;
mod dispatch;
mod expression;
mod generics;
mod implementation;
mod loans;
mod postcondition;
mod precondition;
mod range;
mod reading;
mod side;
mod specification;
mod supertraits;
mod table;

pub use expression::enum_definition;
pub use implementation::{implementation, stand_in};
pub use range::narrowed;
