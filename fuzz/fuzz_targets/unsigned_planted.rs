//! The 64-bit arithmetic, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::unsigned::UnsignedExpr;
use mica_examples::unsigned::bugs::Buggy;

mica_fuzz::fuzz_target!(UnsignedExpr, u64, Buggy);
