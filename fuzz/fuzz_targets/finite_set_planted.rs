//! The balanced tree, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::finite_set::bugs::Buggy;
use mica_examples::finite_set::{FiniteSetExpr, OrderedList};

mica_fuzz::fuzz_target!(FiniteSetExpr, OrderedList<i32>, Buggy);
