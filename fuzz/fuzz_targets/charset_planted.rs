//! The bit set, with the fault that the variable `FAULT` names.
#![no_main]

use std::collections::BTreeSet;

use mica_examples::charset::CharSetExpr;
use mica_examples::charset::faults::Faulty;

mica_fuzz::fuzz_target!(CharSetExpr, BTreeSet<u8>, Faulty);
