//! Format 1, which is only read. Every later release must read it, so what these files make of any bytes must
//! never change.

mod frames;
mod size;
mod step;
mod values;

pub(super) use frames::read;
pub(super) use size::steps_that_fit;
pub(super) use step::read_step;
pub(super) use values::ValueReader;
