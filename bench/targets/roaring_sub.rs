#![no_main]

use signatures::roaring_sub::*;

mica_fuzz::fuzz_target!(BitmapExpr, Model, Subject);
