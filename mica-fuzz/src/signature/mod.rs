//! The description of a marked trait.

mod drive;
mod info;
mod table;
mod view;

pub(crate) use drive::{Drive, End, Move};
pub use info::{MethodInfo, Param, Role, Style, Syntax, TraitInfo};
pub(crate) use table::Method;
pub use table::Table;
pub use view::View;

use crate::program::Node;

/// Answers in place of the companion macro of a supertrait that is not marked.
#[doc(hidden)]
#[macro_export]
macro_rules! __unmarked {
    ([$($callback:tt)*] $($given:tt)*) => { $($callback)*! { $($given)* } };
}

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
