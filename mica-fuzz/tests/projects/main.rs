//! Tests that run cargo on a user's project.
//!
//! The projects come from the `scratch` crate and share one target folder, so Mica is built once for them all.

mod another_crate;
mod compile_errors;
mod emitted_test;
#[cfg(target_os = "linux")]
mod libfuzzer;
mod manual;
mod panic_abort;
mod proptest_settings;
mod unshrunk;
