//! The record of a run.

use std::ops::Range;

use crate::model::{Data, Earlier, Var};
use crate::program::Script;

/// What a run really did.
#[derive(Default)]
pub(super) struct Log {
    /// For each step, the turns that it completed, counting one that showed a difference.
    pub done: Vec<u32>,
    pub probed: Vec<Probed>,
    /// For each step that a later one takes a number from, the numbers in its result.
    pub numbers: Vec<Option<Vec<i128>>>,
    /// Whether both sides panicked in some call.
    pub tainted: bool,
    /// The step whose own call showed the difference.
    pub culprit: Option<usize>,
}

/// A probe that was made after `turns` turns of the group that starts at `group`.
/// Past the last step, it was made at the very end.
#[derive(Clone, Copy)]
pub(super) struct Probed {
    pub group: usize,
    pub iterations: u32,
    pub probe: usize,
    pub var: Var,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Log {
    pub fn earlier(&self, earlier: Earlier) -> i128 {
        let numbers = self.numbers[usize::from(earlier.step)].as_deref().unwrap_or_default();
        let at = isize::from(earlier.pick).checked_rem_euclid(numbers.len() as isize);
        at.map_or(0, |at| numbers[at as usize]).wrapping_add(earlier.offset.into())
    }

    /// Whether a later step takes a number from the result of this one.
    #[inline(always)]
    pub fn wants_numbers(&self, step: u16) -> bool {
        matches!(self.numbers.get(usize::from(step)), Some(Some(_)))
    }

    /// Whether every step of the group has completed the same number of turns.
    pub fn is_level(&self, group: Range<usize>) -> bool {
        self.done[group.start] == self.done[group.end - 1]
    }

    /// Starts on a run of `script`.
    pub fn begin(&mut self, script: &Script) {
        self.done.clear();
        self.done.resize(script.steps.len(), 0);
        self.probed.clear();
        self.numbers.clear();
        for step in &script.steps {
            for arg in step.args.iter().filter(|arg| !matches!(arg, Data::Int(_) | Data::Var(_))) {
                arg.visit(&mut |data| {
                    if let Data::Earlier(earlier) = data {
                        self.numbers.resize(script.steps.len(), None);
                        self.numbers[usize::from(earlier.step)] = Some(Vec::new());
                    }
                });
            }
        }
        (self.tainted, self.culprit) = (false, None);
    }
}
