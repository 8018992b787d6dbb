//! A plain libFuzzer target, on one case.
#![no_main]

#[path = "../cases/mod.rs"]
mod cases;

#[cfg(selected)]
use cases::only::plain;
// Clippy selects no case, so it checks this file with any one.
#[cfg(not(selected))]
use cases::parsers::time::plain;

libfuzzer_sys::fuzz_target!(|data: &[u8]| plain(data));
