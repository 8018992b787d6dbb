//! The same, with a bug in the tree's `remove`. It is caught at once.
#![no_main]

use mica_examples::set::bugs::LossySet;
use mica_examples::set::{ListSet, SetExpr};

mica_fuzz::fuzz_target!(SetExpr, ListSet<i32>, LossySet<i32>);
