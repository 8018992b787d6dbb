#![no_main]

use signatures::im::*;

mica_fuzz::fuzz_target!(SortedExpr, Model, Subject);
