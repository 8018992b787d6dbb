//! Guesses which arguments say how much to allocate. Boundary values in `with_capacity` or `resize` would
//! only exhaust memory, on both sides alike.

use super::words;

/// In a method whose name has one of these as whole words, the first `usize` says how much to allocate.
const ALLOCATING_METHODS: &[&str] = &[
    "capacity",
    "reserve",
    "reserved",
    "resize",
    "resized",
    "repeat",
    "repeated",
    "repeating",
    "grow",
    "grown",
    "regrow",
    "with_len",
    "with_length",
    "with_size",
    "from_elem",
    "from_element",
    "alloc",
    "allocate",
    "allocated",
    "calloc",
    "malloc",
    "prealloc",
    "preallocate",
    "preallocated",
    "realloc",
    "reallocate",
];

/// Stored inputs take the first `usize` for a size wherever a method's name holds these letters.
const STORED_FRAGMENTS: [&str; 9] =
    ["capacity", "reserve", "resize", "repeat", "grow", "with_len", "with_size", "from_elem", "alloc"];

/// An argument with one of these names says how much to allocate, in any method.
const ALLOCATING_ARGUMENTS: [&str; 6] = ["capacity", "cap", "new_len", "new_size", "min_capacity", "times"];

/// In a constructor, a `usize` with one of these names says how much to allocate.
const SIZES: [&str; 7] = ["len", "length", "size", "n", "count", "bits", "nbits"];

/// What the names say of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Size,
    /// Only a part of a word suggests a size, as in `preserve`.
    Lookalike,
    NoSize,
}

/// The guess for one method, which is asked about each owned, concrete argument in order.
pub(crate) struct AllocationGuess {
    is_constructor: bool,
    /// What the method's name says of its first `usize`, until an argument has been taken for the size.
    expected: Verdict,
}

impl AllocationGuess {
    pub fn new(method: &str, is_constructor: bool) -> Self {
        let expected = if words::has_any(method, ALLOCATING_METHODS) {
            Verdict::Size
        } else if STORED_FRAGMENTS.iter().any(|fragment| method.contains(fragment)) {
            Verdict::Lookalike
        } else {
            Verdict::NoSize
        };
        Self { is_constructor, expected }
    }

    /// Whether the next argument says how much to allocate.
    pub fn judge(&mut self, name: &str, is_usize: bool) -> Verdict {
        let name = name.trim_start_matches('_');
        let is_additional = name == "additional";
        let is_size_if_usize = is_additional || (self.is_constructor && SIZES.contains(&name));
        let verdict = if ALLOCATING_ARGUMENTS.contains(&name) || (is_usize && is_size_if_usize) {
            Verdict::Size
        } else if is_usize || is_additional {
            self.expected
        } else {
            Verdict::NoSize
        };
        if verdict != Verdict::NoSize {
            self.expected = Verdict::NoSize;
        }
        verdict
    }
}

#[cfg(test)]
mod tests {
    use super::AllocationGuess;
    use super::Verdict::{Lookalike, NoSize, Size};

    #[test]
    fn a_method_name_marks_only_the_first_usize() {
        let mut resize = AllocationGuess::new("resize_with", false);
        assert_eq!(resize.judge("value", false), NoSize);
        assert_eq!(resize.judge("to", true), Size);
        assert_eq!(resize.judge("fill", true), NoSize);
    }

    #[test]
    fn a_length_is_a_size_only_in_a_constructor() {
        assert_eq!(AllocationGuess::new("zeros", true).judge("len", true), Size);
        assert_eq!(AllocationGuess::new("truncate", false).judge("len", true), NoSize);
    }

    #[test]
    fn only_whole_words_count() {
        let verdict = |method| AllocationGuess::new(method, false).judge("n", true);
        assert_eq!(["try_reserve_exact", "with_len", "preallocate"].map(verdict), [Size; 3]);
        assert_eq!(["preserve", "growth_rate", "deallocate", "with_lenience"].map(verdict), [Lookalike; 4]);
    }
}
