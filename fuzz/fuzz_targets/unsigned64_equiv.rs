//! `u64` against four limbs. It finds nothing.
#![no_main]

use mica_examples::unsigned::{Limbs64, UnsignedExpr};

mica_fuzz::fuzz_target!(UnsignedExpr, u64, Limbs64);
