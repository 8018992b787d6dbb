//! Readers and writers as arguments. They take or give less than was asked, are interrupted, or fail, at their stops.
//!
//! Each must behave as the expression that it prints does, whose helper types are in `print/helpers/`.

mod reader;
mod stops;
mod writer;

pub use reader::Reader;
pub use writer::{ByteWriter, TextWriter};
