//! A target that does not link the script which puts the comparison hooks in place.
#![no_main]

use fuzzed::{Walk, WalkExpr};
use mica_fuzz::__private::coverage;

struct Walker;

impl Walk for Walker {
    fn walk() -> u32 {
        0
    }
}

libfuzzer_sys::fuzz_target!(init: coverage::init(mica_fuzz::harness!(WalkExpr, Walker)), |bytes: &[u8]| {
    coverage::run(bytes);
});
