//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.
#![no_main]

use mica_compat::{CounterExpr, Right};

mica_fuzz::fuzz_target!(CounterExpr, Right);
