#![no_main]

use signatures::imbl::*;

mica_fuzz::fuzz_target!(SequenceExpr, Model, Subject);
