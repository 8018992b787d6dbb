//! Probes: after a value changes, each query that takes no argument is called on it, though the script does not
//! say so.

use std::mem::ManuallyDrop;

use super::Difference;
use super::log::LoggedProbe;
use super::observers::CallSite;
use super::run::{Made, Run};
use super::sizes::Sizes;
use crate::model::{AbstractType, Data, MethodSet, Table, Var};
use crate::program::Script;

/// How many values are probed once more when the script ends.
const FINAL_PROBES: usize = 4;
/// Probing a value costs about its size. Every run may spend this much on probes.
const BASE_ALLOWANCE: u64 = 1 << 15;
/// A run may spend this much more for each call and item, so that probes slow a long script by a constant factor.
const ALLOWANCE_PER_INPUT: u64 = 32;
/// In a loop, a value is probed again after one iteration for each this much of its size.
const SIZE_PER_SKIPPED_ITERATION: u64 = 8;

/// The values that are waiting to be probed.
pub(super) struct ProbeQueue {
    /// The variables that have changed since they were last probed.
    pub changed: Vec<(Var, AbstractType)>,
    /// The mutators of the running script.
    pub mutators: MethodSet,
    /// The sizes of the values that this run has probed, summed.
    spent: u64,
    /// Whether one value can be made from another, and so share memory with it.
    values_share: bool,
}

impl ProbeQueue {
    pub fn new(table: &Table) -> Self {
        let values_share = table.methods.iter().any(|method| {
            let taken = method
                .ownership
                .operands
                .iter()
                .flatten()
                .filter(|operand| operand.kind == AbstractType::SELF)
                .count();
            let made = method.result.slots.iter().filter(|&&kind| kind == AbstractType::SELF).count();
            (taken + made > 1 && !method.ownership.keeps_handles) || method.ownership.has_nested_operands
        });
        Self { changed: Vec::new(), mutators: MethodSet::default(), spent: 0, values_share }
    }

    #[inline(always)]
    pub fn begin(&mut self, script: &Script) {
        self.mutators.clone_from(&script.mutators);
        self.changed.clear();
        self.spent = 0;
    }

    #[inline(always)]
    pub fn mark(&mut self, var: Var, kind: AbstractType) {
        if self.changed.iter().all(|(other, _)| *other != var) {
            self.changed.push((var, kind));
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Probes after a single step. If the allowance is spent, the newest values wait for a later step.
    #[inline(always)]
    pub fn probe_if_affordable(&mut self, step: usize, iterations: u32) -> Result<(), Box<Difference>> {
        if self.state.probes.spent <= BASE_ALLOWANCE + ALLOWANCE_PER_INPUT * self.state.sizes.input {
            return self.probe_inline(step, iterations);
        }
        let changed = &mut self.state.probes.changed;
        changed.drain(..changed.len().saturating_sub(FINAL_PROBES));
        Ok(())
    }

    /// The iteration after which a loop is next probed, given that it is probed after `done`.
    ///
    /// Large values wait longer. Structures change shape at powers of two, so those are never passed over.
    #[inline(always)]
    pub fn next_probe_in_loop(&self, done: u32) -> u32 {
        let sizes = self.state.probes.changed.iter().map(|&(var, _)| self.state.sizes.get(var));
        let skipped = (sizes.max().unwrap_or(0) / SIZE_PER_SKIPPED_ITERATION) as u32;
        let just_before_power = done.next_power_of_two().max(done + 2) - 1;
        (done + 1 + skipped).min(just_before_power)
    }

    /// Probes each value that has changed, after `iterations` iterations of the group that starts at `group`.
    #[inline(never)]
    pub fn probe(&mut self, group: usize, iterations: u32) -> Result<(), Box<Difference>> {
        self.probe_inline(group, iterations)
    }

    #[inline(always)]
    fn probe_inline(&mut self, group: usize, iterations: u32) -> Result<(), Box<Difference>> {
        while let Some((operand, kind)) = self.state.probes.changed.pop() {
            let size = self.state.sizes.get(operand);
            // The end of its loan queues a value that is out of reach again.
            if size == Sizes::NO_VALUE || self.state.loans.is_out_of_reach(operand) {
                continue;
            }
            self.state.probes.spent += size;
            for (at, probe) in self.table.probes.iter().enumerate() {
                let is_mutator = self.state.probes.mutators.contains(probe.method);
                if probe.kind != kind || is_mutator || self.would_end_a_loan(probe.method, operand) {
                    continue;
                }
                let made = self.call_probe(probe.method, operand, &probe.args[1..], size);
                if !matches!(made, Ok(false)) {
                    self.log.probes.push(LoggedProbe { group, iterations, probe: at, operand });
                }
                made?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn call_probe(&mut self, method: usize, operand: Var, operations: &[Data], size: u64) -> Made {
        let site = CallSite { method, step: None };
        if operations.is_empty() && !self.interests.probed_counts {
            // The argument owns no memory, and dropping it would cost a call.
            return self.call(site, &*ManuallyDrop::new([Data::Var(operand)]), size);
        }
        self.call_general_probe(site, operand, operations, size)
    }

    #[inline(never)]
    fn call_general_probe(&mut self, site: CallSite, operand: Var, operations: &[Data], size: u64) -> Made {
        let operand = ManuallyDrop::new([Data::Var(operand)]);
        if !operations.is_empty() {
            return self.call(site, &[&operand[..], operations].concat(), size);
        }
        self.state.lockstep.state.collects_numbers = self.table.methods[site.method].result.is_usize;
        let made = self.call(site, &*operand, size);
        self.state.lockstep.state.collects_numbers = false;
        self.state.lockstep.state.numbers.clear();
        made
    }

    /// Probes the values that are still waiting. Then it probes a few others, in case a change to one value has
    /// reached another that shares its memory.
    pub fn final_probes(&mut self, script: &Script) -> Result<(), Box<Difference>> {
        let end = script.steps.len();
        self.probe(end, 0)?;
        self.probe_lenders(script)?;
        if !(script.probes && self.state.probes.values_share) {
            return Ok(());
        }
        let defined = script.steps.iter().flat_map(|step| {
            let slots = self.table.methods[step.method].result.slots.iter().enumerate();
            let own_slots = slots.filter(|(_, kind)| **kind == AbstractType::SELF);
            own_slots.map(|(slot, _)| Var { step: step.label, slot: slot as u8 })
        });
        let live = defined.filter(|&var| self.state.sizes.get(var) != Sizes::NO_VALUE);
        let count = live.clone().count();
        if count > 1 {
            let spread = live.step_by(count.div_ceil(FINAL_PROBES));
            self.state.probes.changed.extend(spread.map(|var| (var, AbstractType::SELF)));
        }
        self.probe(end, 0)
    }
}
