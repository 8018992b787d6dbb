//! A type with no branch, whose size is multiplied by `FACTOR` at each call. Edges cannot tell its sizes apart.
#![no_main]

use fuzzed::{Gauge, GaugeExpr, setting};

struct Level {
    size: usize,
    factor: usize,
}

impl Gauge for Level {
    fn new() -> Self {
        Self { size: 1, factor: setting("FACTOR") }
    }
    fn raise(&mut self) {
        self.size = self.size.wrapping_mul(self.factor);
    }
    fn len(&self) -> usize {
        self.size
    }
}

mica_fuzz::fuzz_target!(GaugeExpr, Level, Level);
