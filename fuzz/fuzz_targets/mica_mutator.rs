//! Mica's own mutator.
#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use mica_fuzz::properties::{mutator, next_input};

fuzz_target!(|bytes: &[u8]| {
    mutator(bytes);
});
fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    next_input(data, size, most, seed, fuzzer_mutate)
});
