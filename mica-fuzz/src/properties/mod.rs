//! What must hold of Mica's own decoder, mutator and shrinker, whatever bytes they are given.
//!
//! Each public function panics if its property does not hold. `fuzz/` has a libFuzzer target for each, and
//! `seeded` runs them under `cargo test`. None of this is public API.

mod assertions;
mod bag;
#[cfg(test)]
mod blocks;
#[cfg(test)]
mod clamping;
mod decoding;
#[cfg(test)]
mod faults;
mod inputs;
#[cfg(test)]
mod loans;
mod mutation;
#[cfg(test)]
mod seeded;
mod shrinking;

pub use decoding::decoder;
pub use inputs::next_input;
pub use mutation::mutator;
pub use shrinking::shrinker;
