#![no_main]

use signatures::num_bigint::*;

mica_fuzz::fuzz_target!(SumExpr, Model, Subject);
