//! An ordered list against a balanced tree. It finds nothing.
#![no_main]

use mica_examples::finite_set::{BalancedTree, FiniteSetExpr, OrderedList};

mica_fuzz::fuzz_target!(FiniteSetExpr, OrderedList<i32>, BalancedTree<i32>);
