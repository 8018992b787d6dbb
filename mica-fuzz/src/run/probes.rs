//! Probes: after a change, the observers that take no argument run, though the script does not call them.

use super::interpreter::Flow;
use super::log::Probed;
use super::{Difference, Interpreter};
use crate::program::Script;
use crate::signature::Table;
use crate::value::{Data, Kind, Var};

/// How many values get a last look when the script ends.
const LAST_LOOKS: usize = 4;

pub(super) struct Probes {
    /// The variables changed since they were last probed.
    pub changed: Vec<(Var, Kind)>,
    /// Whether one value can come from another, and so share its insides.
    values_share: bool,
}

impl Probes {
    pub fn new(table: &Table) -> Self {
        let values_share = table.methods.iter().any(|method| {
            let own = method.operands.iter().flatten().filter(|operand| operand.kind == Kind::SELF).count();
            let made = method.slots.iter().filter(|&&kind| kind == Kind::SELF).count();
            (own + made > 1 && !method.inherits) || method.nests_operands
        });
        Self { changed: Vec::new(), values_share }
    }

    #[inline]
    pub fn mark(&mut self, var: Var, kind: Kind) {
        if !self.changed.contains(&(var, kind)) {
            self.changed.push((var, kind));
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Interpreter {
    /// Probes each value that has changed, after `turns` turns of the group that starts at `group`.
    pub(super) fn probe(&mut self, group: usize, turns: u32) -> Result<(), Box<Difference>> {
        while let Some((var, kind)) = self.probes.changed.pop() {
            let weight = self.weights.get(var);
            for (at, probe) in
                self.table.probes.iter().enumerate().filter(|(_, probe)| probe.kind == kind && weight > 0)
            {
                let measures = self.states.is_some() && self.table.methods[probe.method].counts;
                self.state.harvesting = measures;
                let flow = match &probe.args[1..] {
                    [] => self.call(probe.method, &[Data::Var(var)], 0, weight),
                    steering => self.call_steered(probe.method, var, steering, weight),
                };
                if measures {
                    self.state.harvesting = false;
                    self.size = self.state.numbers.pop().unwrap_or(0) as u64;
                }
                if !matches!(flow, Ok(false)) {
                    self.tallies[probe.method].probes += 1;
                    self.log.probed.push(Probed { group, turns, probe: at, var });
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

    /// Probes some of the values that are left, in case a change to one has reached another.
    pub(super) fn last_look(&mut self, script: &Script) -> Result<(), Box<Difference>> {
        if !(script.probes && self.probes.values_share) {
            return Ok(());
        }
        let defined = script.steps.iter().flat_map(|step| {
            let slots = self.table.methods[step.method].slots.iter().enumerate();
            slots
                .filter(|(_, kind)| **kind == Kind::SELF)
                .map(|(slot, _)| Var { step: step.label, slot: slot as u8 })
        });
        let live = defined.filter(|&var| self.weights.get(var) > 0);
        let count = live.clone().count();
        self.probes.changed.extend(
            live.step_by(count.div_ceil(LAST_LOOKS).max(1))
                .filter(|_| count > 1)
                .map(|var| (var, Kind::SELF)),
        );
        self.probe(script.steps.len(), 0)
    }
}
