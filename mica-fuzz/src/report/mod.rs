//! Turns a finding into words and into Rust.

mod arguments;
mod failure;
mod names;
mod results;
mod source;
mod test;
mod text;

pub use failure::Failure;
pub(crate) use failure::{Context, Discovery};
pub use names::Origin;
pub(crate) use source::program_source;
