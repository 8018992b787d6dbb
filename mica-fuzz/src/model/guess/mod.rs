//! Every guess that Mica makes from the name of a method or of an argument.

pub(crate) mod allocation;
pub(crate) mod growth;
mod words;
