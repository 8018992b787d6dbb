#![no_main]

use signatures::fixedbitset::*;

mica_fuzz::fuzz_target!(BitSetExpr, Model, Subject);
