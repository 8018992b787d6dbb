//! Arguments: their data, their shapes, and the Rust types that they become.

mod admits;
mod budget;
mod bytes;
mod chars;
mod clamp;
mod constructors;
mod data;
mod earlier_text;
mod element;
mod fingerprint;
mod float;
mod form;
mod grid;
mod int;
mod operand;
mod path;
mod primitives;
mod property;
mod shape;
mod spelling;
mod standard;
mod stride;
mod user;

pub(crate) use budget::{Nesting, NodeBudget};
pub(crate) use bytes::bytes_from;
pub(crate) use chars::{CharForm, text_from};
pub(crate) use data::Earlier;
pub use data::{Data, Var};
pub(crate) use earlier_text::{EarlierText, Splice};
pub(crate) use element::{Element, Order};
pub(crate) use fingerprint::fingerprint;
pub(crate) use float::FloatForm;
pub(crate) use form::{Choice, Form, Named, Variant};
pub(crate) use grid::Grid;
pub(crate) use int::{IntForm, SizeGuess};
pub(crate) use operand::Operand;
pub use operand::{AbstractType, Mode};
pub(crate) use path::{FILES_FOLDER, PATH_FUNCTION, confined};
pub(crate) use property::{Loosening, Property, PropertyParts, Stop, StopEvent};
pub(crate) use shape::Meaning;
pub use shape::Shape;
pub use spelling::Wrapper;
pub(crate) use spelling::{Paths, Spelling};
pub(crate) use stride::Stride;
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
    /// The items of a list. `u8` has a quicker way.
    #[doc(hidden)]
    fn from_list(list: &Data) -> Vec<Self> {
        list.each_item().map(Self::from_data).collect()
    }
}
