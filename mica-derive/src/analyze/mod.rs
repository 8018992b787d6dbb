//! Turns a trait and its supertraits into a model, or says what cannot be supported.
//!
//! `signature` reads the whole trait, and `method` one member, with `arguments` and `results` for its types.

mod acceptance;
mod arguments;
mod associated;
mod bounding;
mod buildable;
mod closures;
mod expression;
mod generics;
mod inputs;
mod instantiate;
mod known_traits;
mod known_types;
mod lifetimes;
mod loan_methods;
mod method;
mod opaque;
mod parts;
mod postconditions;
mod predicates;
mod results;
mod scope;
mod sharing;
mod signature;
mod spellings;
mod standard;
mod streams;
mod supertraits;

pub use expression::expression_enum;
pub use known_traits::may_be_marked;
pub use parts::Inherited;
pub use signature::analyze;
