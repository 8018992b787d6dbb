//! What the targets share.

mod signatures;

pub use signatures::*;

/// The number in a variable of the environment. Every digit takes the same edges here.
pub fn setting(variable: &str) -> usize {
    let digits = std::env::var(variable).expect("the test sets this variable");
    usize::from(digits.as_bytes()[0] - b'0')
}
