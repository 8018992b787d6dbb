#![no_main]

use signatures::tinyvec_remove::*;

mica_fuzz::fuzz_target!(ArrayExpr, Model, Subject);
