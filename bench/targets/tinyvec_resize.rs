#![no_main]

use signatures::tinyvec_resize::*;

mica_fuzz::fuzz_target!(SpillingExpr, Model, Subject);
