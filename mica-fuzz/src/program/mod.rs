//! Programs: lists of calls whose operands are the results of earlier calls.
//!
//! A script is well typed if every operand is a live variable of the right abstract type. A moved value is
//! gone, a `&mut` operand aliases nothing, and a handle goes back only to the value that issued it, or to a
//! later clone of that. `scope` tracks those rules, `repair` makes any script obey them, and `validate` checks
//! them in Mica's own tests.
//! `loans` adds the rules for borrowed values.

mod borrow_check;
pub(crate) mod codec;
pub(crate) mod edit;
mod expression;
#[cfg(any(test, feature = "__properties"))]
mod issuers;
mod lineage;
mod loans;
mod repair;
mod scope;
mod script;
#[cfg(any(test, feature = "__properties"))]
mod validate;

pub use expression::{Literal, Node, Signature};
pub(crate) use expression::{flatten, last_expression};
pub(crate) use loans::{Access, Loans, Typed, changes_model};
pub(crate) use repair::repair;
pub(crate) use scope::{Pick, Scope};
pub(crate) use script::{Script, Step};
#[cfg(any(test, feature = "__properties"))]
pub(crate) use validate::{validate, validate_arguments};
