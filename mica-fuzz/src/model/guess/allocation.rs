//! Guesses which arguments say how much to allocate. Boundary values in `with_capacity` or `resize` would
//! only exhaust memory, on both sides alike.

/// In a method whose name holds one of these, the first `usize` says how much to allocate.
const ALLOCATING_METHODS: [&str; 9] =
    ["capacity", "reserve", "resize", "repeat", "grow", "with_len", "with_size", "from_elem", "alloc"];

/// An argument with one of these names says how much to allocate, in any method.
const ALLOCATING_ARGUMENTS: [&str; 6] = ["capacity", "cap", "new_len", "new_size", "min_capacity", "times"];

/// In a constructor, a `usize` with one of these names says how much to allocate.
const SIZES: [&str; 7] = ["len", "length", "size", "n", "count", "bits", "nbits"];

/// The guess for one method, which is asked about each owned, concrete argument in order.
pub(crate) struct AllocationGuess {
    is_constructor: bool,
    /// Whether the method's name says that it allocates, and no argument has yet been taken for the size.
    expects_size: bool,
}

impl AllocationGuess {
    pub fn new(method: &str, is_constructor: bool) -> Self {
        Self { is_constructor, expects_size: ALLOCATING_METHODS.iter().any(|part| method.contains(part)) }
    }

    /// Whether the next argument says how much to allocate.
    pub fn is_size(&mut self, name: &str, is_usize: bool) -> bool {
        let name = name.trim_start_matches('_');
        let is_size = if ALLOCATING_ARGUMENTS.contains(&name) {
            true
        } else if name == "additional" {
            is_usize || self.expects_size
        } else {
            is_usize && (self.expects_size || (self.is_constructor && SIZES.contains(&name)))
        };
        if is_size {
            self.expects_size = false;
        }
        is_size
    }
}

#[cfg(test)]
mod tests {
    use super::AllocationGuess;

    #[test]
    fn a_method_name_marks_only_the_first_usize() {
        let mut resize = AllocationGuess::new("resize_with", false);
        assert!(!resize.is_size("value", false));
        assert!(resize.is_size("to", true));
        assert!(!resize.is_size("fill", true));
    }

    #[test]
    fn a_length_is_a_size_only_in_a_constructor() {
        assert!(AllocationGuess::new("zeros", true).is_size("len", true));
        assert!(!AllocationGuess::new("truncate", false).is_size("len", true));
    }
}
