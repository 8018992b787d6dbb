//! A small tree of Rust syntax, and the one printer that turns it into source.
//!
//! Code that writes Rust builds an [`Expr`], a [`Statement`] or a [`Function`] and never looks at the printed
//! text. The printer adds the parentheses, the indentation and the escapes. Types and paths are leaves of the
//! tree, because they come from the compiler or from the user as text.

mod expr;
mod names;
mod precedence;
mod printer;
mod statement;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

pub(crate) use names::{identifier, mentions, replace_word, turbofish, with_arguments};
pub(crate) use printer::{lines, tuple_type};
pub(crate) use tree::{
    BinaryOp, Block, Elements, Expr, Function, Layout, Literal, Pattern, RangeKind, Statement, UnaryOp,
};
pub(crate) use walk::Node;
