//! The description of a marked trait.

mod info;
mod iterator_ops;
mod table;
mod view;

pub use info::{MethodInfo, Param, Role, Style, Syntax, TraitInfo};
pub(crate) use iterator_ops::{End, IteratorOps, Move};
pub(crate) use table::Method;
pub use table::Table;
pub use view::View;
