//! Makes the calls of a signature that has borrowed types, and ends each loan before its lender is needed.
//!
//! A call may be left out or may panic, so the loans of a run need not be those that its script implies. The
//! executor therefore keeps its own account, of every variable that may hold a loan on either side.

use super::Difference;
use super::run::{Buffers, Made, Run};
use super::sizes::{CallSize, Sizes};
use crate::model::{AbstractType, Data, Method, Var};
use crate::program::{Access, Script, Step, Typed, changes_model};

/// An `Err` is a destructor that panicked on one side only.
type Ended = Result<(), Box<Difference>>;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Buffers {
    /// Ends every loan, innermost first.
    #[inline]
    pub fn drop_loans(&mut self) -> Ended {
        let mut ended = Ok(());
        while let Some(loan) = self.loans.newest() {
            self.loans.end(loan.var);
            ended = ended.and(self.lockstep.discard(loan.kind, loan.var));
        }
        ended
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Makes the call of `step`, after ending the loans in its way.
    #[inline(never)]
    pub fn call_among_loans(&mut self, step: &Step, args: &[Data], size: CallSize) -> Made {
        let method = &self.table.methods[step.method];
        self.make_way_for(step)?;
        // A side may store a loan and then panic, so the account comes before the call.
        self.state.loans.lend(method, step);
        let total = size.total();
        let returned = self.make_step(step, args, size)?;
        let settled = self.settle(method, step, total);
        if settled.is_err() && returned {
            self.log.culprit = Some(step.label.into());
        }
        settled.map(|()| returned)
    }

    /// Ends the loans that keep `step` from its operands.
    pub fn make_way_for(&mut self, step: &Step) -> Ended {
        while let Some(loan) = self.state.loans.in_way_of(&self.table.methods[step.method], step) {
            self.end_loan(loan, 0)?;
        }
        Ok(())
    }

    /// After a call of this size, ends the loans that it has used up or broken, and those in its result that no variable keeps.
    fn settle(&mut self, method: &Method, step: &Step, size: u64) -> Ended {
        for &slot in method.lending.slots.iter().rev() {
            let slot = usize::from(slot);
            let loan = Typed { var: step.result_var(slot), kind: method.result.slots[slot] };
            if self.state.sizes.get(loan.var) == Sizes::NO_VALUE {
                self.end_loan(loan, 0)?;
            } else {
                // Unlike a handle, a loan gives access to all of its lender.
                self.state.sizes.set(loan.var, size);
            }
        }
        let mut ended = Ok(());
        method.each_operand(&step.args, |var, operand| {
            let is_loan = self.table.info.is_borrowed(operand.kind);
            let is_gone = self.state.sizes.get(var) == Sizes::NO_VALUE;
            if is_loan && is_gone && ended.is_ok() {
                ended = self.end_loan(Typed { var, kind: operand.kind }, size);
            }
        });
        ended
    }

    /// Drops whatever is left of `loan` on each side, and queues its lenders for probing. They may have grown as
    /// large as the loan is, or as `last_size` if a call has used it up.
    pub fn end_loan(&mut self, loan: Typed, last_size: u64) -> Ended {
        let state = &mut *self.state;
        let size = state.sizes.get(loan.var).max(last_size);
        state.sizes.set(loan.var, Sizes::NO_VALUE);
        for lender in state.loans.lenders(loan.var) {
            state.sizes.set(lender.var, size.max(state.sizes.get(lender.var)));
            state.probes.mark(lender.var, lender.kind);
        }
        state.loans.end(loan.var);
        state.lockstep.discard(loan.kind, loan.var)
    }

    /// Counts an operand only once if the call also takes a loan of it, as `put(&self, txn, ..)` does. A call that
    /// makes a `Self` may copy both.
    pub fn discount_lenders(&self, method: &Method, args: &[Data], size: &mut CallSize) {
        if method.result.slots.contains(&AbstractType::SELF) {
            return;
        }
        method.each_operand(args, |var, _| {
            let mut is_lender = false;
            method.each_operand(args, |loan, _| {
                is_lender |= self.state.loans.lenders(loan).any(|lender| lender.var == var);
            });
            if is_lender {
                size.remove_operand(self.state.sizes.get(var));
            }
        });
    }

    /// Whether a probe of `operand`, which is within reach, needs more than a `&` that its shared loans leave.
    #[inline(always)]
    pub fn would_end_a_loan(&self, method: usize, operand: Var) -> bool {
        let loans = &self.state.loans;
        !loans.is_empty()
            && changes_model(&self.table.methods[method])
            && loans.in_way_of_access(operand, Access::Exclusive).is_some()
    }

    /// At the end of a script, probes the values that are still out of reach, innermost first.
    pub fn probe_lenders(&mut self, script: &Script) -> Ended {
        while script.probes
            && let Some(lender) = self.state.loans.innermost_out_of_reach()
        {
            while let Some(loan) = self.state.loans.in_way_of_access(lender, Access::Shared) {
                self.end_loan(loan, 0)?;
            }
            self.probe(script.steps.len(), 0)?;
        }
        Ok(())
    }
}
