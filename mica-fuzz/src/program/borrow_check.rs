//! The part of [`Scope`](super::Scope) that tells which operands the live loans leave a step.

use super::loans::{Access, Loans, changes_model};
use super::script::Step;
use crate::model::{AbstractType, Method, Mode, Operand, Var, limits};

/// The live loans, and what the current step must leave alive.
#[derive(Clone, Default)]
pub(super) struct BorrowCheck {
    pub loans: Loans,
    /// The operands of the earlier steps of the current loop, which the next iteration needs again.
    needed_again: Vec<Var>,
    /// A loan that the generator is working on, and that no operand may end.
    pub protected: Option<Var>,
    /// The operands that the current step has been given so far.
    taken: Vec<(Var, Access)>,
    /// Whether the current step returns loans.
    lends: bool,
    /// The type of the operand that the current step changes although its method may only borrow it.
    replaced: Option<AbstractType>,
    /// Whether the current step takes a `Self` by `&mut` or by value.
    changes_self: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl BorrowCheck {
    pub fn clear(&mut self) {
        self.loans.clear();
        self.needed_again.clear();
    }

    /// Starts on the operands of `step`.
    #[inline]
    pub fn begin(&mut self, method: &Method, step: &Step) {
        if self.loans.is_empty() {
            return;
        }
        if !step.joined {
            self.needed_again.clear();
        }
        self.taken.clear();
        self.lends = method.lending.lends();
        self.replaced = method.result.slots.first().copied().filter(|_| step.in_place);
        if changes_model(method) {
            self.replaced = Some(AbstractType::SELF);
        }
        self.changes_self =
            method.ownership.operands.iter().flatten().any(|operand| {
                operand.kind == AbstractType::SELF && self.access(*operand) == Access::Exclusive
            });
    }

    /// Whether `var` can be the next operand. It must neither end another operand, nor be ended by one.
    #[inline]
    pub fn allows(&self, var: Var, wanted: Operand) -> bool {
        if self.loans.is_empty() {
            return true;
        }
        let access = self.access(wanted);
        let taken = self.taken.iter().map(|(taken, _)| taken);
        let mut needed = self.needed_again.iter().chain(taken).chain(&self.protected);
        let ends_another = needed.any(|&loan| self.loans.would_end(var, access, loan));
        let is_ended = self.taken.iter().any(|&(taken, access)| self.loans.would_end(taken, access, var));
        let is_too_deep = self.lends && self.loans.lenders(var).len() >= limits::BORROWS;
        !(ends_another || is_ended || is_too_deep)
    }

    #[inline]
    pub fn take(&mut self, var: Var, wanted: Operand) {
        if !self.loans.is_empty() {
            self.taken.push((var, self.access(wanted)));
        }
    }

    /// Whether `var` is a loan that the current step can take only from another `Self` than its own, as
    /// `append(&mut self, slice)` does. Any other loan goes back to its issuer, like a handle.
    #[inline]
    pub fn must_be_foreign(&self, var: Var) -> bool {
        self.changes_self && self.loans.lenders(var).any(|lender| lender.kind == AbstractType::SELF)
    }

    /// Moves past `step`. `on_end` is told of each loan that ends to make way for it. `block` is the first label
    /// of the step's block, if it is in one.
    #[inline]
    pub fn pass(&mut self, method: &Method, step: &Step, block: Option<u16>, on_end: impl FnMut(Var)) {
        if self.loans.is_empty() && !method.lending.lends() {
            return;
        }
        self.loans.pass(method, step, on_end);
        if !step.joined {
            self.needed_again.clear();
        }
        method.each_operand(&step.args, |var, _| {
            // The next iteration makes the variables of a block anew.
            if block.is_none_or(|start| var.step < start) {
                self.needed_again.push(var);
            }
        });
    }

    fn access(&self, operand: Operand) -> Access {
        let is_replaced = self.replaced == Some(operand.kind);
        Access::of(if is_replaced { Mode::Unique } else { operand.mode })
    }
}
