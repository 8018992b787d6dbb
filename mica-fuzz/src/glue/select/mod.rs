//! Selects the adapter for a concrete type by the traits that the type has, so that aliases work.
//!
//! This is autoref specialization. Each `Level` dereferences to the next, so a method call such as
//! `select::<T>().argument()` resolves at the first level whose bounds `T` meets. The last level takes any
//! type, and gives an adapter that turns into a readable compile error.

mod adapters;
mod level;
mod outer;
mod unsupported;

pub use level::{Level, select};
pub use outer::Outer;
pub use unsupported::{Supported, Trial};
