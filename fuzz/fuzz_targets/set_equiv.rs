//! A list set against a tree set. It finds nothing.
#![no_main]

use mica_examples::set::{BstSet, ListSet, SetExpr};

mica_fuzz::fuzz_target!(SetExpr, ListSet<i32>, BstSet<i32>);
