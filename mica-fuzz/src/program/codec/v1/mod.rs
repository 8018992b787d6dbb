//! Format 1. Every later release must read it, so what these files make of any bytes must never change.

mod frames;
mod size;
mod step;
mod values;

#[cfg(test)]
pub(super) use frames::checksum;
pub(crate) use frames::encode;
pub(super) use frames::{is_intact, read};
pub(super) use size::truncate_to_fit;
pub(super) use step::read_step;
pub(crate) use values::ValueReader;
#[cfg(test)]
pub(crate) use values::write_value;
