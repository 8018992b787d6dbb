//! `u32` against two limbs. It finds nothing.
#![no_main]

use mica_examples::unsigned::{Limbs32, UnsignedExpr};

mica_fuzz::fuzz_target!(UnsignedExpr, u32, Limbs32);
