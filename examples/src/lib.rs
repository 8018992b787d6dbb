//! Signatures, each with two implementations and some planted bugs.
//!
//! In each module, `mod.rs` holds the marked trait, two files hold the correct implementations, and
//! `bugs.rs` holds everything that is wrong on purpose.

pub mod bst;
pub mod cache;
pub mod charset;
pub mod entries;
pub mod finite_set;
pub mod map;
pub mod planted;
pub mod polynomial;
pub mod queue;
pub mod regex;
pub mod set;
pub mod unsigned;
