//! Mica's coverage mode, on one case.
#![no_main]

#[path = "../cases/mod.rs"]
mod cases;

// Clippy selects no case, so it checks this file with any one.
#[cfg(not(selected))]
use cases::collections::slab as case;
#[cfg(selected)]
use cases::only as case;

use self::case::mica::{Expr, Model, Subject};

mica_fuzz::fuzz_target!(Expr, Model, Subject);
