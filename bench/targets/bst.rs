#![no_main]

use signatures::bst::{BstExpr, SortedList, faults};

mica_fuzz::fuzz_target!(BstExpr, SortedList, bugs::Chosen);
