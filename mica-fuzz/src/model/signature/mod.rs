//! The description of a marked trait.

mod cost;
mod info;
mod iterator_ops;
mod lending;
mod method;
mod method_set;
mod ownership;
mod specification;
mod supertraits;
mod table;
mod tracking;
mod view;

pub use info::{MethodInfo, Param, Purity, Role, Style, Syntax, TraitInfo};
pub(crate) use iterator_ops::{IteratorEnd, IteratorOp, IteratorOps};
pub(crate) use method::{Identity, Method, ResultInfo};
pub(crate) use method_set::MethodSet;
pub(crate) use ownership::Cloning;
pub use specification::{Acceptance, Piece, Postcondition, ReadArgument, ReadKind, Specification, Term};
pub(crate) use supertraits::Omission;
pub use supertraits::Supertrait;
pub use table::Table;
pub(crate) use tracking::TRACKED_MODULE;
pub use view::{Conversion, View};
