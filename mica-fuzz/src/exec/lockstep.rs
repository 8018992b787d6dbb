//! Does one thing on both sides, and sorts out their panics.

use super::executor::Flow;
use super::panics::{self, Payload, Unwound};
use super::{Call, Difference, Disagreement, Executor, Machine, Outcome, Side};
use crate::model::limits;
use crate::model::{AbstractType, Data, Mode};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Executor {
    #[inline(always)]
    fn attempt(
        &mut self,
        method: usize,
        args: &[Data],
        step: u16,
        weight: u64,
        runs: [bool; 2],
    ) -> Result<(), Payload> {
        self.state.runs = runs;
        let described = &self.table.methods[method];
        panics::set_method(Some(described));
        let mut call = Call { args, inputs: described.input_count, step, weight, state: &mut self.state };
        let result = panics::catch(|| self.machine.call(method, &mut call));
        if let Some(overhear) = self.overhear {
            overhear(step);
        }
        result
    }

    /// Makes one call on both sides.
    #[inline(always)]
    pub(super) fn call(&mut self, method: usize, args: &[Data], step: u16, weight: u64) -> Flow {
        self.work += limits::work(weight);
        let result = self.attempt(method, args, step, weight, [true, self.paired]);
        if result.is_ok() && !self.state.rejected && self.state.difference.is_none() {
            self.call_counts[method].note(self.state.class);
            return Ok(true);
        }
        self.interrupted(result.err(), method, args, step, weight)
    }

    /// Sorts out a call that showed a difference, was rejected or panicked.
    #[cold]
    fn interrupted(
        &mut self,
        payload: Option<Payload>,
        index: usize,
        args: &[Data],
        step: u16,
        weight: u64,
    ) -> Flow {
        if let Some(found) = self.state.difference.take_if(|_| payload.is_none() && !self.state.rejected) {
            return Err(Box::new(found));
        }
        let (method, unwound) = (&self.table.methods[index], payload.map(panics::explain));
        let in_precondition = std::mem::take(&mut self.state.in_precondition);
        (self.state.rejected, self.state.difference) = (false, None);
        let returned = |shown: &mut Option<String>| shown.take().map_or(Outcome::Finished, Outcome::Returned);
        if unwound.is_some() && !in_precondition {
            // What the call took by value went with it.
            method.each_operand(args, |var, operand| {
                if operand.mode == Mode::Move {
                    self.weights.set(var, 0);
                }
            });
        }
        let outcomes = match unwound.filter(|_| !in_precondition) {
            None | Some(Unwound::Rejected) => {
                self.call_counts[index].rejected += 1;
                return Ok(false);
            }
            Some(Unwound::Panic(Side::Candidate, panic)) => [returned(&mut self.state.shown[0]), panic],
            Some(Unwound::Panic(_, panic)) if !self.paired => [panic, Outcome::Finished],
            Some(Unwound::Panic(_, panic)) => {
                match self.attempt(index, args, step, weight, [false, true]).map_err(panics::explain) {
                    Err(Unwound::Panic(_, other)) if method.info.invariant => [panic, other],
                    Err(_) => {
                        self.call_counts[index].panics += 1;
                        self.log.tainted = true;
                        return Ok(false);
                    }
                    Ok(()) => [panic, returned(&mut self.state.shown[1])],
                }
            }
        };
        self.state.difference = None;
        let about = if method.info.invariant { Disagreement::Invariant } else { Disagreement::Panic };
        Err(Box::new(Difference { about, outcomes }))
    }

    /// Does something that may drop values, for one kind or for all. A panic on one side is a difference.
    pub(super) fn on_each_side(
        &mut self,
        act: impl Fn(&mut (dyn Machine + 'static), Side, AbstractType),
        only: Option<AbstractType>,
    ) -> Result<(), Box<Difference>> {
        let kinds = only.map_or(0..self.table.info.kinds.len() as u8, |kind| kind.0..kind.0 + 1);
        let mut outcomes = [Outcome::Finished, Outcome::Finished];
        panics::set_method(None);
        for (side, outcome) in Side::BOTH.into_iter().zip(&mut outcomes) {
            for kind in kinds.clone().rev() {
                while let Err(Unwound::Panic(_, panic)) = panics::catch(|| {
                    panics::set_inside(Some(side));
                    act(self.machine.as_mut(), side, AbstractType(kind));
                    panics::set_inside(None);
                })
                .map_err(panics::explain)
                {
                    *outcome = panic;
                    if only.is_some() {
                        break;
                    }
                }
            }
        }
        match outcomes.each_ref().map(|outcome| matches!(outcome, Outcome::Finished)) {
            [true, true] | [false, false] => Ok(()),
            _ => Err(Box::new(Difference { about: Disagreement::Drop, outcomes })),
        }
    }
}
