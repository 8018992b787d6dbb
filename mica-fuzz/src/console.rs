//! Writes to the standard error stream, past the test runner's capture.
//!
//! Captured output is lost when a test passes, and when its process dies.

use std::collections::BTreeSet;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

/// Prints a warning that shows even if the test passes.
pub(crate) fn warn(text: &str) {
    say(&format!("mica: warning: {text}"));
}

/// As [`warn`], unless this process has given the warning already, as another harness of the same trait would.
pub(crate) fn warn_once(text: &str) {
    static GIVEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if GIVEN.lock().unwrap_or_else(PoisonError::into_inner).insert(text.to_owned()) {
        warn(text);
    }
}

/// Prints a line in one write, so that the lines of parallel tests do not mix.
pub(crate) fn say(text: &str) {
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}
