//! The two ways to drive a search: random mode under proptest, and coverage mode under libFuzzer.

mod coverage;
pub(crate) mod libfuzzer;
pub(crate) mod proptest;
