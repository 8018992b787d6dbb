//! libFuzzer on a derived `Vec<Op>`, on one case.
#![no_main]

#[path = "../cases/mod.rs"]
mod cases;

// Clippy selects no case, so it checks this file with any one.
#[cfg(not(selected))]
use cases::collections::slab::peer;
#[cfg(selected)]
use cases::only::peer;

libfuzzer_sys::fuzz_target!(|ops: Vec<peer::Op>| {
    let mut pair = peer::Pair::default();
    ops.into_iter().for_each(|op| pair.apply(op));
});
