//! The red-black tree, with the fault that the variable `FAULT` names.
#![no_main]

use mica_examples::map::faults::Faulty;
use mica_examples::map::{AssociationList, FiniteMapExpr};

mica_fuzz::fuzz_target!(FiniteMapExpr, AssociationList<i32, i32>, Faulty);
