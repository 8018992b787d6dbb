//! An association list against a red-black tree. It finds nothing.
#![no_main]

use mica_examples::map::{AssociationList, FiniteMapExpr, RedBlackTree};

mica_fuzz::fuzz_target!(FiniteMapExpr, AssociationList<i32, i32>, RedBlackTree<i32, i32>);
