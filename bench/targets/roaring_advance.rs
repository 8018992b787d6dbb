#![no_main]

use signatures::roaring_advance::*;

mica_fuzz::fuzz_target!(TreemapExpr, Model, Subject);
