//! The DFA, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::regex::faults::Faulty;
use mica_examples::regex::{Expression, RegexExpr};

mica_fuzz::fuzz_target!(RegexExpr, Expression, Faulty);
