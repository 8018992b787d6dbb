#![no_main]

use signatures::registry::*;

mica_fuzz::fuzz_target!(RegistryExpr, Model, Subject);
