//! Derivatives against a DFA. It finds nothing.
#![no_main]

use mica_examples::regex::{Dfa, Expression, RegexExpr};

mica_fuzz::fuzz_target!(RegexExpr, Expression, Dfa);
