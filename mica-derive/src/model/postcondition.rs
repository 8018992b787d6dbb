//! A condition from `#[mica(ensures = ..)]`.

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

/// What generated code calls the receiver of a call.
pub const RECEIVER: &str = "__self";
/// What generated code calls the result of a call.
pub const RESULT: &str = "__result";
/// How the variable that holds the value of an `old(..)` is named, before its number.
pub const OLD_PREFIX: &str = "__old_";

pub struct Postcondition {
    /// The condition, with a variable in place of each `old(..)`.
    pub check: Term,
    /// What stands inside each `old(..)`.
    pub olds: Vec<Term>,
    pub reads_result: bool,
}

/// An expression of the user's, in which `self` and `result` have been renamed to [`RECEIVER`] and [`RESULT`].
pub struct Term {
    pub tokens: TokenStream,
    /// The positions of the arguments that it reads.
    pub arguments: Vec<usize>,
}

impl Postcondition {
    /// The variable that holds the value of the `old(..)` at this position.
    pub fn old_variable(position: usize) -> Ident {
        format_ident!("{OLD_PREFIX}{position}")
    }
}
