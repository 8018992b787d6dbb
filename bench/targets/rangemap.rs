#![no_main]

use signatures::rangemap::*;

mica_fuzz::fuzz_target!(RangesExpr, Model, Subject);
