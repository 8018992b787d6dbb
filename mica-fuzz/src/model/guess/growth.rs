//! Guesses at how much a call makes a value grow. The executor leaves out calls that would exhaust memory.
//!
//! Which calls it leaves out is part of the stored format, so these match parts of words and cannot change. They
//! bound no argument.

/// Whether an integer argument of this name probably says how much a call adds, as in `resize(len, ..)`.
pub(crate) fn is_size_argument(argument: &str) -> bool {
    const NAMES: [&str; 9] = ["len", "length", "size", "count", "amount", "bits", "nbits", "shift", "by"];
    NAMES.contains(&argument)
}

/// Whether a method of this name may double its receiver, as `Vec::extend_from_within` does.
pub(crate) fn doubles_receiver(method: &str) -> bool {
    const PARTS: [&str; 5] = ["from_within", "double", "duplicate", "twice", "square"];
    PARTS.iter().any(|part| method.contains(part))
}

/// Whether a method of this name multiplies its receiver by an argument, as `str::repeat` does.
pub(crate) fn repeats_receiver(method: &str) -> bool {
    method.contains("repeat")
}

/// Whether a method of this name may put a text in place of each character, as `str::replace` does.
pub(crate) fn substitutes_text(method: &str) -> bool {
    method.starts_with("replace")
}
