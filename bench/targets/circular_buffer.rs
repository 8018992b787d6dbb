#![no_main]

use signatures::circular_buffer::*;

mica_fuzz::fuzz_target!(BufferExpr, Model, Subject);
