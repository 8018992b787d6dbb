//! Keeps handles from a value whose `clone_from` was left out.
//!
//! The script takes such a value for a clone, and may give it the handles of a source that it never copied.

use super::run::{Made, Run};
use crate::model::{AbstractType, Cloning, Data, Method, Table, Var};
use crate::program::Step;

/// The values of one run that missed a `clone_from`, and those made from them.
pub(super) struct StaleValues {
    /// Whether the signature has both handles and `clone_from`.
    pub are_possible: bool,
    values: Vec<Stale>,
}

#[derive(Clone, Copy)]
struct Stale {
    value: Var,
    /// The label of the call that was left out. Only a handle from a later step is the value's own.
    since: u16,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl StaleValues {
    pub fn new(table: &Table) -> Self {
        Self { are_possible: table.methods.iter().any(overwrites), values: Vec::new() }
    }

    #[inline(always)]
    pub fn begin(&mut self) {
        self.values.clear();
    }

    /// The label of the last `clone_from` that `value` has missed.
    fn since(&self, value: Var) -> Option<u16> {
        self.values.iter().find(|stale| stale.value == value).map(|stale| stale.since)
    }

    fn set(&mut self, value: Var, since: Option<u16>) {
        self.values.retain(|stale| stale.value != value);
        if let Some(since) = since {
            self.values.push(Stale { value, since });
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Makes the call of `step`, unless it would give a stale value a handle that is not its own.
    #[inline(never)]
    pub fn step_unless_stale(&mut self, step: &Step, args: &[Data], iteration: u32) -> Made {
        let method = &self.table.methods[step.method];
        let mut missed = None;
        let mut oldest_handle = u16::MAX;
        method.each_operand(args, |var, operand| {
            if operand.kind == AbstractType::SELF {
                missed = missed.max(self.state.stale.since(var));
            } else {
                oldest_handle = oldest_handle.min(var.step);
            }
        });
        if missed.is_some_and(|since| oldest_handle < since) {
            return Ok(false);
        }

        let returned = self.resolving_step(step, args, iteration)?;
        let stale = &mut self.state.stale;
        if overwrites(method) {
            let since = if returned { stale.since(args[1].var()) } else { Some(step.label) };
            stale.set(args[0].var(), since);
        } else if missed.is_some()
            && step.defines()
            && let Some(slot) = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF)
        {
            stale.set(step.result_var(slot), missed);
        }
        Ok(returned)
    }
}

fn overwrites(method: &Method) -> bool {
    method.ownership.cloning == Some(Cloning::Overwrite)
}
