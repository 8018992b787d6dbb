//! Writes to the standard error stream, past the test runner's capture.
//!
//! Captured output is lost when a test passes, and when its process dies.

use std::io::Write;

/// Prints a warning that shows even if the test passes.
pub(crate) fn warn(text: &str) {
    say(&format!("mica: warning: {text}"));
}

/// Prints a line in one write, so that the lines of parallel tests do not mix.
pub(crate) fn say(text: &str) {
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}
