//! `BTreeSet` against a bit set. It finds nothing.
#![no_main]

use std::collections::BTreeSet;

use mica_examples::charset::{BitSet, CharSetExpr};

mica_fuzz::fuzz_target!(CharSetExpr, BTreeSet<u8>, BitSet);
