#![no_main]

use signatures::hashlink::*;

mica_fuzz::fuzz_target!(LinkedExpr, Model, Subject);
