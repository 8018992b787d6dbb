//! The description of a marked trait.

mod drive;
mod forward;
mod info;
mod table;
mod view;

pub(crate) use drive::{Drive, End, Move};
pub use forward::{Forwarding, is_of_a_trait};
pub use info::{MethodInfo, Param, Role, Style, Syntax, TraitInfo};
pub(crate) use table::Method;
pub use table::Table;
pub use view::View;

use crate::program::Node;

/// Implemented by the expression enum that [`signature`](macro@crate::signature) derives.
///
/// Use it as a bound. Its methods are not public API.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the expression type of a signature",
    note = "mark a trait `X` with `#[mica_fuzz::signature]` and name `XExpr` here"
)]
pub trait Signature: Sized + 'static {
    #[doc(hidden)]
    fn table() -> &'static Table;
    #[doc(hidden)]
    fn from_node(node: Node) -> Self;
    #[doc(hidden)]
    fn to_node(&self) -> Node;
}
