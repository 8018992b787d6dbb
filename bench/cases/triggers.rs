//! Runs each case's `trigger`.

#[path = "mod.rs"]
mod cases;
