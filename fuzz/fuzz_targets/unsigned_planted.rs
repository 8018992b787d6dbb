//! The 64-bit arithmetic, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::unsigned::UnsignedExpr;
use mica_examples::unsigned::faults::Faulty;

mica_fuzz::fuzz_target!(UnsignedExpr, u64, Faulty);
