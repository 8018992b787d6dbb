//! The DFA, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::regex::bugs::Buggy;
use mica_examples::regex::{Expression, RegexExpr};

mica_fuzz::fuzz_target!(RegexExpr, Expression, Buggy);
