//! Hughes's BST, with the fault from 1 to 8 that the variable `FAULT` names.
#![no_main]

use mica_examples::bst::faults::Chosen;
use mica_examples::bst::{BstExpr, SortedList};

mica_fuzz::fuzz_target!(BstExpr, SortedList, Chosen);
