//! Arguments: their data, their shapes, and the Rust types that they become.

mod compound;
mod data;
mod int;
mod primitives;
mod shape;
mod spelling;
mod standard;
mod user;

pub use data::{Data, Var};
pub(crate) use data::{Earlier, Stride};
pub(crate) use int::IntForm;
pub use shape::{AbstractType, Mode, Shape};
pub(crate) use shape::{CharForm, Choice, FloatForm, Form, Named, Operand, Variant};
pub use spelling::Spelling;
pub(crate) use spelling::{Paths, atom, tuple_source};
pub use user::{Constructor, UserType};

/// A type that Mica can draw, store, shrink and print as an argument.
///
/// Implement it with `#[derive(mica_fuzz::Value)]`. Its methods are not public API.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make values of `{Self}`",
    label = "not a `mica_fuzz::Value`",
    note = "add `#[derive(mica_fuzz::Value)]` to the type"
)]
pub trait Value: Sized + 'static {
    #[doc(hidden)]
    fn shape() -> Shape;
    #[doc(hidden)]
    fn from_data(data: &Data) -> Self;
    #[doc(hidden)]
    fn to_data(&self) -> Data;
}
