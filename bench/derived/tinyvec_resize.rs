#![no_main]

#[path = "../peers/tinyvec_resize.rs"]
mod peer;

libfuzzer_sys::fuzz_target!(|ops: Vec<peer::Op>| {
    let mut pair = peer::Pair::default();
    ops.into_iter().for_each(|op| pair.apply(op));
});
