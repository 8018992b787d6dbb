//! Turns a finding into words and into Rust.

mod arguments;
mod bug;
mod crash;
mod failure;
mod names;
mod operators;
mod results;
mod source;
mod source_file;
mod test;
mod text;
mod trace;

pub(crate) use bug::{Bug, TEST_NAME};
pub(crate) use crash::CrashReport;
pub use failure::Failure;
pub(crate) use failure::{Context, Discovery};
pub use names::Origin;
pub(crate) use source::program_source;
pub(crate) use text::type_names;
pub(crate) use trace::{traced_finding, traced_source};
