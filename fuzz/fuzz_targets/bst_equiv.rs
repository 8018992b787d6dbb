//! A sorted list against Hughes's correct BST. It finds nothing.
#![no_main]

use mica_examples::bst::{BstExpr, SortedList, Tree};

mica_fuzz::fuzz_target!(BstExpr, SortedList, Tree);
