//! Guesses from a method's name whether it makes a value smaller. The guess only sets the odds of the part
//! that the method plays in a large program.

use super::words;

const SHRINKING: [&str; 14] = [
    "remove", "del", "delete", "pop", "take", "dequeue", "erase", "evict", "discard", "drain", "trunc",
    "truncate", "unset", "free",
];
const EMPTYING: [&str; 2] = ["clear", "reset"];

/// Whether a method of this name probably takes something out of its receiver, as `pop_front` does.
pub(crate) fn shrinks(method: &str) -> bool {
    words::has_any(method, &SHRINKING)
}

/// Whether a method of this name probably takes everything out of its receiver.
pub(crate) fn empties(method: &str) -> bool {
    words::has_any(method, &EMPTYING)
}
