//! What users name: `Harness`, `Program` and the macros.

mod fuzz_target;
mod harness;
pub mod private;
mod program;
mod strategy;

pub use harness::Harness;
pub use program::Program;
pub use strategy::programs;
