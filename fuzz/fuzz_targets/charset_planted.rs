//! The bit set, with the bug that the variable `FAULT` names.
#![no_main]

use std::collections::BTreeSet;

use mica_examples::charset::CharSetExpr;
use mica_examples::charset::bugs::Buggy;

mica_fuzz::fuzz_target!(CharSetExpr, BTreeSet<u8>, Buggy);
