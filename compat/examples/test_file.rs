//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.
#![no_main]

mica_fuzz::fuzz_target!(tests = "tests/frozen/plain.rs");
