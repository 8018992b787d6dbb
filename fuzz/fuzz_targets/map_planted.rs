//! The red-black tree, with the bug that the variable `FAULT` names.
#![no_main]

use mica_examples::map::bugs::Buggy;
use mica_examples::map::{AssociationList, FiniteMapExpr};

mica_fuzz::fuzz_target!(FiniteMapExpr, AssociationList<i32, i32>, Buggy);
