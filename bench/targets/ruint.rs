#![no_main]

use signatures::ruint::*;

mica_fuzz::fuzz_target!(WordExpr, Model, Subject);
