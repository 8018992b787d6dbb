#![no_main]

use signatures::slab::*;

mica_fuzz::fuzz_target!(StorageExpr, Model, Subject);
