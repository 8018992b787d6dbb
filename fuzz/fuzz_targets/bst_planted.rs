//! Hughes's BST, with the bug from 1 to 8 that the variable `FAULT` names.
#![no_main]

use mica_examples::bst::bugs::Chosen;
use mica_examples::bst::{BstExpr, SortedList};

mica_fuzz::fuzz_target!(BstExpr, SortedList, Chosen);
