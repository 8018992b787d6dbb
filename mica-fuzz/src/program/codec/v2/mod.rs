//! Format 2, which Mica writes. What these files make of the tags that they know must never change.

mod blocks;
mod faults;
mod fields;
mod guards;
mod read;
mod tags;
mod values;
mod write;

pub(super) use read::read;
#[cfg(test)]
pub(crate) use values::ValueReader;
pub(crate) use write::encode;
#[cfg(test)]
pub(crate) use write::write_value;
