#![no_main]

use signatures::heapless::*;

mica_fuzz::fuzz_target!(BoundedExpr, Model, Subject);
