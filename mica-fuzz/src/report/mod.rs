//! Turns a finding into words and into Rust.

mod arguments;
mod death;
mod failure;
mod fault;
mod names;
mod operators;
mod results;
mod source;
mod source_file;
mod test;
mod text;
mod trace;

pub(crate) use death::Fatality;
pub use failure::Failure;
pub(crate) use failure::{Context, Discovery};
pub(crate) use fault::Fault;
pub use names::Origin;
pub(crate) use source::program_source;
pub(crate) use text::type_names;
pub(crate) use trace::{traced_finding, traced_source};
