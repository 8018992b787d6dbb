//! The loans that are live at a point of a script, and what each one borrows.
//!
//! A script need not say where a loan ends. A step that needs a lender ends the loans in its way first, newest
//! first, and no later step can use them. [`Scope`](super::Scope), the executor and the printer all follow that
//! rule through this type.

use super::script::Step;
use crate::model::{AbstractType, Method, Mode, Var};

/// A variable, with its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Typed {
    pub var: Var,
    pub kind: AbstractType,
}

/// How a call or a loan uses a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Shared,
    Exclusive,
}

impl Access {
    pub fn of(mode: Mode) -> Self {
        match mode {
            Mode::Shared | Mode::Copy => Self::Shared,
            Mode::Unique | Mode::Move => Self::Exclusive,
        }
    }
}

/// Whether `method` has an `accept` function, which takes the model by `&mut` however the method takes `self`.
pub(crate) fn changes_model(method: &Method) -> bool {
    method.info.specification.acceptance.is_some()
}

/// One value that one loan borrows.
#[derive(Clone, Copy)]
struct Borrow {
    loan: Typed,
    lender: Typed,
    access: Access,
}

impl Borrow {
    fn conflicts_with(&self, var: Var, access: Access) -> bool {
        self.lender.var == var && (self.access == Access::Exclusive || access == Access::Exclusive)
    }
}

/// The borrows of the live loans, oldest loan first. A loan also has each borrow of the loans that it was made
/// from, so whatever ends one of those ends it too.
#[derive(Clone, Default)]
pub(crate) struct Loans(Vec<Borrow>);

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Loans {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn newest(&self) -> Option<Typed> {
        self.0.last().map(|borrow| borrow.loan)
    }

    /// The values that `loan` borrows. There are none for any other variable.
    pub fn lenders(&self, loan: Var) -> impl ExactSizeIterator<Item = Typed> {
        self.0[self.range_of(loan)].iter().map(|borrow| borrow.lender)
    }

    /// Whether `loan` puts some value out of all reach.
    pub fn is_exclusive(&self, loan: Var) -> bool {
        self.0[self.range_of(loan)].iter().any(|borrow| borrow.access == Access::Exclusive)
    }

    /// Whether a loan keeps even a `&` to `var` from being taken.
    pub fn is_out_of_reach(&self, var: Var) -> bool {
        self.0.iter().any(|borrow| borrow.conflicts_with(var, Access::Shared))
    }

    /// The newest of the values that are out of reach.
    pub fn innermost_out_of_reach(&self) -> Option<Var> {
        let exclusive = self.0.iter().filter(|borrow| borrow.access == Access::Exclusive);
        exclusive.map(|borrow| borrow.lender.var).max()
    }

    /// Whether this access to `var` has to end `loan`.
    pub fn would_end(&self, var: Var, access: Access, loan: Var) -> bool {
        self.0[self.range_of(loan)].iter().any(|borrow| borrow.conflicts_with(var, access))
    }

    /// The newest loan that has to end before this access to `var`.
    pub fn in_way_of_access(&self, var: Var, access: Access) -> Option<Typed> {
        self.0.iter().rfind(|borrow| borrow.conflicts_with(var, access)).map(|borrow| borrow.loan)
    }

    /// The newest loan that has to end before `step`.
    pub fn in_way_of(&self, method: &Method, step: &Step) -> Option<Typed> {
        let replaced = step.replaced_var(method);
        let mut newest: Option<Typed> = None;
        method.each_operand(&step.args, |var, operand| {
            let access = if replaced == Some(var) || changes_model(method) {
                Access::Exclusive
            } else {
                Access::of(operand.mode)
            };
            let in_way = self.in_way_of_access(var, access);
            newest = newest.into_iter().chain(in_way).max_by_key(|loan| loan.var);
        });
        newest
    }

    /// Records the loans that `step` returns.
    pub fn lend(&mut self, method: &Method, step: &Step) {
        for &slot in &method.lending.slots {
            let slot = usize::from(slot);
            let loan = Typed { var: step.result_var(slot), kind: method.result.slots[slot] };
            method.each_operand(&step.args, |var, _| {
                for inherited in self.range_of(var) {
                    self.0.push(Borrow { loan, ..self.0[inherited] });
                }
            });
            for &position in method.info.lenders {
                if let Some(operand) = method.ownership.operands[position] {
                    let lender = Typed { var: step.args[position].var(), kind: operand.kind };
                    self.0.push(Borrow { loan, lender, access: Access::of(operand.mode) });
                }
            }
        }
    }

    pub fn end(&mut self, loan: Var) {
        self.0.drain(self.range_of(loan));
    }

    /// Ends the loans of the block whose first step has this label.
    pub fn end_block(&mut self, start: u16) {
        self.0.truncate(self.0.partition_point(|borrow| borrow.loan.var.step < start));
    }

    /// Moves past `step`, as if it runs. `on_end` is told of each loan that ends to make way for it.
    pub fn pass(&mut self, method: &Method, step: &Step, mut on_end: impl FnMut(Var)) {
        while let Some(loan) = self.in_way_of(method, step) {
            self.end(loan.var);
            on_end(loan.var);
        }
        if step.defines() {
            self.lend(method, step);
        }
        let replaced = step.replaced_var(method);
        method.each_operand(&step.args, |var, operand| {
            if operand.mode == Mode::Move && replaced != Some(var) {
                self.end(var);
            }
        });
    }

    fn range_of(&self, loan: Var) -> std::ops::Range<usize> {
        let start = self.0.partition_point(|borrow| borrow.loan.var < loan);
        let end = self.0.partition_point(|borrow| borrow.loan.var <= loan);
        start..end
    }
}
