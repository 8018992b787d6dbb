//! Mica's own crossover.
#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use mica_fuzz::properties::{crossover, next_input};

fuzz_target!(|bytes: &[u8]| {
    crossover(bytes);
});
fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    next_input(data, size, most, seed, fuzzer_mutate)
});
