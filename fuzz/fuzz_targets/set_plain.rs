//! The planted bug again, from a plain libfuzzer-sys target with libFuzzer's own mutations.
#![no_main]

use mica_examples::set::bugs::LossySet;
use mica_examples::set::{ListSet, SetExpr};
use mica_fuzz::{Program, harness};

libfuzzer_sys::fuzz_target!(|program: Program<SetExpr>| {
    harness!(SetExpr, ListSet<i32>, LossySet<i32>).evaluate(&program).unwrap();
});
