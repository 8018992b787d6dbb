//! Probes: after a change, the observers that take no argument run, though the script does not call them.

use std::mem::ManuallyDrop;

use super::executor::Flow;
use super::log::Probed;
use super::{Difference, Executor};
use crate::model::Table;
use crate::model::{AbstractType, Data, Var};
use crate::program::Script;

/// How many values get a last look when the script ends.
const LAST_LOOKS: usize = 4;
/// Probing a value costs about its weight. A run may spend this much on it, and this much more for each call
/// and item, so that probes add only a constant factor to a long script.
const ALLOWANCE: (u64, u64) = (1 << 15, 32);

pub(super) struct Probes {
    /// The variables changed since they were last probed.
    pub changed: Vec<(Var, AbstractType)>,
    /// The weight that has been probed in this run.
    pub spent: u64,
    /// Whether one value can come from another, and so share its insides.
    values_share: bool,
}

impl Probes {
    pub fn new(table: &Table) -> Self {
        let values_share = table.methods.iter().any(|method| {
            let own = method
                .ownership
                .operands
                .iter()
                .flatten()
                .filter(|operand| operand.kind == AbstractType::SELF)
                .count();
            let made = method.result.slots.iter().filter(|&&kind| kind == AbstractType::SELF).count();
            (own + made > 1 && !method.ownership.keeps_handles) || method.ownership.has_nested_operands
        });
        Self { changed: Vec::new(), spent: 0, values_share }
    }

    #[inline(always)]
    pub fn mark(&mut self, var: Var, kind: AbstractType) {
        // A variable has one kind.
        if self.changed.iter().all(|(other, _)| *other != var) {
            self.changed.push((var, kind));
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Executor {
    /// Probes after a single step, or leaves that for a later step if the allowance is spent.
    #[inline(always)]
    pub(super) fn probe_if_affordable(&mut self, step: usize, done: bool) -> Result<(), Box<Difference>> {
        if self.probes.spent <= ALLOWANCE.0 + ALLOWANCE.1 * self.weights.fed {
            return self.probe_inline(step, done.into());
        }
        self.probes.changed.drain(..self.probes.changed.len().saturating_sub(LAST_LOOKS));
        Ok(())
    }

    /// Probes each value that has changed, after `turns` turns of the group that starts at `group`.
    #[inline(never)]
    pub(super) fn probe(&mut self, group: usize, iterations: u32) -> Result<(), Box<Difference>> {
        self.probe_inline(group, iterations)
    }

    #[inline(always)]
    fn probe_inline(&mut self, group: usize, iterations: u32) -> Result<(), Box<Difference>> {
        while let Some((var, kind)) = self.probes.changed.pop() {
            let weight = self.weights.get(var);
            self.probes.spent += weight;
            for (at, probe) in
                self.table.probes.iter().enumerate().filter(|(_, probe)| probe.kind == kind && weight > 0)
            {
                let measures = self.states.is_some() && self.table.methods[probe.method].result.is_usize;
                self.state.harvesting = measures;
                let flow = match &probe.args[1..] {
                    // It owns no memory, and dropping it would cost a call.
                    [] => self.call(probe.method, &*ManuallyDrop::new([Data::Var(var)]), 0, weight),
                    steering => self.call_steered(probe.method, var, steering, weight),
                };
                if measures {
                    self.state.harvesting = false;
                    self.size = self.state.numbers.pop().unwrap_or(0) as u64;
                }
                if !matches!(flow, Ok(false)) {
                    self.call_counts[probe.method].probes += 1;
                    self.log.probed.push(Probed { group, iterations, probe: at, var });
                }
                flow?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn call_steered(&mut self, method: usize, var: Var, steering: &[Data], weight: u64) -> Flow {
        self.call(method, &[&[Data::Var(var)], steering].concat(), 0, weight)
    }

    /// Probes what is still waiting, and then some of the other values, in case a change to one has reached another.
    pub(super) fn last_look(&mut self, script: &Script) -> Result<(), Box<Difference>> {
        self.probe(script.steps.len(), 0)?;
        if !(script.probes && self.probes.values_share) {
            return Ok(());
        }
        let defined = script.steps.iter().flat_map(|step| {
            let slots = self.table.methods[step.method].result.slots.iter().enumerate();
            slots
                .filter(|(_, kind)| **kind == AbstractType::SELF)
                .map(|(slot, _)| Var { step: step.label, slot: slot as u8 })
        });
        let live = defined.filter(|&var| self.weights.get(var) > 0);
        let count = live.clone().count();
        self.probes.changed.extend(
            live.step_by(count.div_ceil(LAST_LOOKS).max(1))
                .filter(|_| count > 1)
                .map(|var| (var, AbstractType::SELF)),
        );
        self.probe(script.steps.len(), 0)
    }
}
