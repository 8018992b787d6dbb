//! Signatures, each with two implementations and some planted faults.

pub mod bst;
pub mod set;
