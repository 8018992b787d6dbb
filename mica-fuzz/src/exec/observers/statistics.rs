//! How often each method was called, and what came of the calls.

use std::cmp::Reverse;

use super::{CallEvent, Observer};
use crate::exec::{CallOutcome, ResultClass};
use crate::model::Table;

/// The counts of all the runs that it has observed.
#[derive(Clone)]
pub(crate) struct Statistics {
    /// One entry for each method of the table.
    pub methods: Vec<CallCounts>,
}

impl Statistics {
    pub fn new(table: &Table) -> Self {
        Self { methods: vec![CallCounts::default(); table.methods.len()] }
    }
}

impl Observer for Statistics {
    #[inline(always)]
    fn after_call(&mut self, event: &CallEvent<'_>) {
        let counts = &mut self.methods[event.site.method];
        let is_probe = event.site.step.is_none();
        match event.outcome {
            CallOutcome::Returned | CallOutcome::StreamFailed => {
                counts.classes[event.class as usize] += 1;
                if is_probe {
                    counts.probes += 1;
                } else {
                    counts.calls += 1;
                }
            }
            CallOutcome::Differed(_) if is_probe => counts.probes += 1,
            CallOutcome::Differed(_) => {}
            CallOutcome::BothPanicked => counts.panics += 1,
            CallOutcome::PreconditionFailed | CallOutcome::ArgumentRejected => counts.rejected += 1,
        }
    }
}

/// The counts for one method.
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
        let counts = CLASS_NAMES.iter().map(|&(class, name)| (name, self.classes[class as usize]));
        let mut seen: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
        seen.sort_by_key(|&(_, count)| Reverse(count));
        seen
    }
}

/// The name of each class. `Other` has none, because it says nothing about the result.
const CLASS_NAMES: [(ResultClass, &str); ResultClass::COUNT - 1] = [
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
