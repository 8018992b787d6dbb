//! Makes a step with the traps set, and goes on with one side once its fault has struck.

use super::traps::{self, Counts, Watching};
use crate::exec::run::{Made, Run};
use crate::exec::sizes::Sizes;
use crate::model::{Cause, Data, FaultSite, Side};
use crate::program::Step;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Makes a step that is in no loop. One whose fault strikes counts as made, even if it panics.
    #[inline(never)]
    pub(in crate::exec) fn watched_step(&mut self, step: &Step) -> Made {
        // One fault strikes in a run, at most.
        if self.log.faulted.is_some() {
            return self.step(step, &step.args, 0);
        }
        // What a fault leads to says nothing of how well a method is tested.
        let statistics = if step.fault.is_some() { self.statistics.take() } else { None };
        let panicked_before = std::mem::take(&mut self.log.both_panicked);
        let watching = Watching::sides(step.fault);
        let made = self.step(step, &step.args, 0);
        let has_panicked = std::mem::replace(&mut self.log.both_panicked, panicked_before);

        if let Some(fault) = step.fault
            && (traps::has_sprung() || (fault.cause == Cause::OwnPanic && has_panicked))
        {
            self.log.faulted = Some(step.label);
            self.state.lockstep.continue_with(fault.side);
            if !made? {
                self.log.done[usize::from(step.label)] = 1;
                self.mark_operands(step);
            }
            return Ok(true);
        }
        self.log.both_panicked |= has_panicked;
        self.statistics = self.statistics.take().or(statistics);
        let mut counts = watching.counts();
        for of_side in &mut counts {
            of_side[Cause::OwnPanic.index()] = has_panicked.into();
        }
        self.record_sites(step, &counts);
        made
    }

    /// Queues for probing each operand that a call has left behind, in whatever state.
    fn mark_operands(&mut self, step: &Step) {
        let operands = &self.table.methods[step.method].ownership.operands;
        for (arg, operand) in step.args.iter().zip(operands) {
            if let (&Data::Var(var), Some(operand)) = (arg, operand) {
                let size = self.state.sizes.get(var);
                if size != Sizes::NO_VALUE {
                    self.mark_changed(var, operand.kind, size + 1);
                }
            }
        }
    }

    fn record_sites(&mut self, step: &Step, counts: &Counts) {
        let Some(auditor) = &mut self.state.lockstep.auditor else { return };
        for side in Side::BOTH {
            for (&cause, &count) in Cause::ALL.iter().zip(&counts[side as usize]) {
                if count > 0 {
                    auditor.sites.push(FaultSite {
                        step: step.label,
                        method: step.method,
                        side,
                        cause,
                        count,
                    });
                }
            }
        }
    }
}
