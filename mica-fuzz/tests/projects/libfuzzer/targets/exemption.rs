//! Two copies of one function, of which one is exempt from instrumentation as Mica's hot functions are.
//!
//! `EXEMPT` says how many branches of the exempt copy are taken, and `PLAIN` says the same of the other copy.
#![no_main]
#![allow(unexpected_cfgs, reason = "the attribute asks about a feature of mica-fuzz")]

use std::hint::black_box;

use fuzzed::{Walk, WalkExpr, setting};

macro_rules! branching_function {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        fn $name(branches: usize) {
            if black_box(branches) >= 1 {
                black_box(1);
            }
            if black_box(branches) >= 2 {
                black_box(2);
            }
            if black_box(branches) >= 3 {
                black_box(3);
            }
        }
    };
}

branching_function!(
    #[mica_derive::__uninstrumented]
    exempt
);
branching_function!(plain);

struct Walker;

impl Walk for Walker {
    fn walk() -> u32 {
        // Inlined here, the exempt copy would be instrumented with its caller.
        let copies: [(fn(usize), &str); 2] = black_box([(exempt, "EXEMPT"), (plain, "PLAIN")]);
        for (copy, variable) in copies {
            copy(0);
            copy(setting(variable));
        }
        0
    }
}

mica_fuzz::fuzz_target!(WalkExpr, Walker, Walker);
