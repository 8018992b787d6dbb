//! How often each method was called, and what came of the calls.

use std::cmp::Reverse;

use super::ResultClass;

/// The executor's counts for one method.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CallCounts {
    /// Calls from the program that returned.
    pub calls: u64,
    /// Calls as a probe that returned.
    pub probes: u64,
    /// Calls that panicked on both sides.
    pub panics: u64,
    /// Calls that were not made, because a precondition did not hold.
    pub rejected: u64,
    /// Results, by their [`ResultClass`].
    pub classes: [u64; ResultClass::COUNT],
}

impl CallCounts {
    /// Counts a result that both sides agreed on.
    #[inline]
    pub fn note(&mut self, class: ResultClass) {
        self.classes[class as usize] += 1;
    }

    /// What was counted after `earlier`.
    pub fn since(&self, earlier: &Self) -> Self {
        Self {
            calls: self.calls - earlier.calls,
            probes: self.probes - earlier.probes,
            panics: self.panics - earlier.panics,
            rejected: self.rejected - earlier.rejected,
            classes: std::array::from_fn(|class| self.classes[class] - earlier.classes[class]),
        }
    }

    /// Each kind of result that was seen, with its count, commonest first.
    pub fn results(&self) -> Vec<(&'static str, u64)> {
        let counts = KINDS.iter().map(|&(class, name)| (name, self.classes[class as usize]));
        let mut seen: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
        seen.sort_by_key(|&(_, count)| Reverse(count));
        seen
    }
}

/// The name of every class but `Other`, which tells nothing.
const KINDS: [(ResultClass, &str); ResultClass::COUNT - 1] = [
    (ResultClass::True, "true"),
    (ResultClass::False, "false"),
    (ResultClass::Some, "Some"),
    (ResultClass::None, "None"),
    (ResultClass::Ok, "Ok"),
    (ResultClass::Err, "Err"),
    (ResultClass::NonZero, "non-zero"),
    (ResultClass::Zero, "zero"),
    (ResultClass::NonEmpty, "non-empty"),
    (ResultClass::Empty, "empty"),
    (ResultClass::Less, "Less"),
    (ResultClass::Equal, "Equal"),
    (ResultClass::Greater, "Greater"),
];
