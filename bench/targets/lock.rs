#![no_main]

use signatures::lock::*;

mica_fuzz::fuzz_target!(LockExpr, Model, Subject);
