//! The balanced tree, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::finite_set::faults::Faulty;
use mica_examples::finite_set::{FiniteSetExpr, OrderedList};

mica_fuzz::fuzz_target!(FiniteSetExpr, OrderedList<i32>, Faulty);
