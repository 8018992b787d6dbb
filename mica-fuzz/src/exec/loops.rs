//! Runs a loop, and ends the variables of each iteration of a block.

use std::ops::Range;

use super::Difference;
use super::resolve::LoopArguments;
use super::run::{Made, Run};
use super::sizes::Sizes;
use crate::model::{AbstractType, Mode};
use crate::program::{Script, Step, Typed};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// A loop ends at the first call that is left out or that panics.
    #[inline(never)]
    pub fn run_loop(&mut self, script: &Script, group: Range<usize>) -> Result<(), Box<Difference>> {
        let start = group.start;
        let body = &script.steps[group.clone()];
        let Step { iterations, in_block, .. } = body[0];
        let mut arguments: Vec<_> =
            body.iter().map(|step| LoopArguments::new(self.table, step, self.log)).collect();
        if !self.state.loans.is_empty() {
            body.iter().try_for_each(|step| self.make_way_for(step))?;
        }
        // The executed program splits a loop at each probe, and the halves could not fill one list.
        let probes_between = script.probes && !body.iter().any(|step| step.listed);
        let mut next_probe = 1;
        for iteration in 0..iterations {
            let is_whole = self.iteration(body, &mut arguments, iteration)?;
            if in_block {
                self.end_iteration(body, is_whole)?;
            }
            if !is_whole {
                break;
            }
            let done = iteration + 1;
            if done >= next_probe && done < iterations && probes_between {
                next_probe = self.next_probe_in_loop(done);
                self.probe(start, done)?;
            }
        }
        // The log cannot record a probe in the middle of an iteration.
        if !(script.probes && self.log.ended_between_iterations(group)) {
            self.state.probes.changed.clear();
        }
        self.probe(start, self.log.done[start])
    }

    /// Makes the calls of one iteration, up to the first that does not return.
    #[inline(always)]
    fn iteration(&mut self, body: &[Step], arguments: &mut [LoopArguments], iteration: u32) -> Made {
        for (step, arguments) in body.iter().zip(arguments) {
            if !self.step(step, arguments.on(iteration), iteration)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Drops the variables of a block, newest first as Rust does. After a whole iteration, a listed handle goes
    /// to its list instead.
    #[inline(never)]
    fn end_iteration(&mut self, body: &[Step], is_whole: bool) -> Result<(), Box<Difference>> {
        for step in body.iter().rev().filter(|step| step.defines()) {
            let slots = &self.table.methods[step.method].result.slots;
            for (slot, &kind) in slots.iter().enumerate().rev() {
                let var = step.result_var(slot);
                if self.state.sizes.get(var) == Sizes::NO_VALUE {
                    continue;
                }
                if step.listed && is_whole {
                    self.push_to_list(step)?;
                } else if self.table.info.is_borrowed(kind) {
                    self.end_loan(Typed { var, kind }, 0)?;
                } else {
                    self.state.sizes.set(var, Sizes::NO_VALUE);
                    self.state.lockstep.drop_result(step.label, kind)?;
                }
            }
        }
        self.mark_issuers(body);
        Ok(())
    }

    /// A call on a handle may change its issuer, as `commit(txn)` does. So a value that issues a handle in a
    /// block counts as changed, even if the call only borrows it.
    fn mark_issuers(&mut self, body: &[Step]) {
        for step in body {
            let method = &self.table.methods[step.method];
            if step.listed || !method.returns_handle() {
                continue;
            }
            method.each_operand(&step.args, |var, operand| {
                let size = self.state.sizes.get(var);
                if operand.kind == AbstractType::SELF
                    && operand.mode != Mode::Unique
                    && size != Sizes::NO_VALUE
                {
                    self.mark_changed(var, AbstractType::SELF, size + 1);
                }
            });
        }
    }
}
