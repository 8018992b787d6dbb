//! Works out where a printed program drops its loans, so that it compiles and does what the executor did.
//!
//! A loan lives until a step needs its lender. So one that no step uses still gets a variable, and a loan is
//! dropped by name before the step that ends it.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Table, Var, View};
use crate::program::{Loans, Script, Step};

/// The loans of one script.
#[derive(Default)]
pub(super) struct PrintedLoans {
    /// The first loan in each part of a result that no step uses, and that a variable holds as a whole.
    pub held: BTreeSet<Var>,
    /// The loans that are dropped before each loop or step, by its position.
    drops: BTreeMap<usize, Vec<Var>>,
}

impl PrintedLoans {
    /// `used` are the variables that some step takes.
    pub fn new(table: &Table, script: &Script, used: &BTreeSet<Var>) -> Self {
        let mut printed = Self::default();
        if !table.has_loans() {
            return printed;
        }
        // Nothing follows the last step, which a report ends with as an expression.
        let earlier_steps = &script.steps[..script.steps.len().saturating_sub(1)];
        for step in earlier_steps.iter().filter(|step| step.defines()) {
            let mut holder = Holder { table, step, used, held: &mut printed.held };
            holder.visit(&table.methods[step.method].info.view, 0);
        }

        let mut loans = Loans::default();
        for group in script.groups() {
            let has_name = |loan: &Var| used.contains(loan) || printed.held.contains(loan);
            let needs_drop = |loan: &Var| {
                let method = &table.methods[script.steps[usize::from(loan.step)].method];
                table.drop_method(method.result.slots[usize::from(loan.slot)]).is_some()
            };
            for (position, step) in group.clone().zip(&script.steps[group.clone()]) {
                loans.pass(&table.methods[step.method], step, |loan| {
                    // Only a loan that the block itself has made can be dropped on each iteration.
                    let before = if group.contains(&usize::from(loan.step)) { position } else { group.start };
                    if has_name(&loan) && needs_drop(&loan) {
                        printed.drops.entry(before).or_default().push(loan);
                    }
                });
            }
            if script.steps[group.start].in_block {
                loans.end_block(script.steps[group.start].label);
            }
        }
        printed
    }

    /// The loans to drop before the step at `position`, in order.
    pub fn dropped_before(&self, position: usize) -> &[Var] {
        self.drops.get(&position).map_or(&[], Vec::as_slice)
    }

    /// Whether the variable of `loan` is held to the end, and never mentioned again.
    pub fn is_only_held(&self, loan: Var) -> bool {
        self.held.contains(&loan) && !self.drops.values().any(|dropped| dropped.contains(&loan))
    }
}

/// Finds the parts of one result that a variable must hold.
struct Holder<'a> {
    table: &'a Table,
    step: &'a Step,
    used: &'a BTreeSet<Var>,
    held: &'a mut BTreeSet<Var>,
}

impl Holder<'_> {
    fn is_used(&self, view: &View, first_slot: usize) -> bool {
        (first_slot..first_slot + view.slots().len())
            .any(|slot| self.used.contains(&self.step.result_var(slot)))
    }

    /// Follows the pattern that takes the result apart. `view` is a part that begins at `first_slot`.
    fn visit(&mut self, view: &View, first_slot: usize) {
        if !self.is_used(view, first_slot) {
            return self.hold(view, first_slot);
        }
        match view {
            View::Option(inner) => self.visit(inner, first_slot),
            View::Result(ok, _) if self.is_used(ok, first_slot) => self.visit(ok, first_slot),
            View::Result(ok, error) => self.visit(error, first_slot + ok.slots().len()),
            View::Tuple(fields) => {
                let mut slot = first_slot;
                for field in fields {
                    self.visit(field, slot);
                    slot += field.slots().len();
                }
            }
            _ => {}
        }
    }

    /// Holds a part that has a loan with a destructor, unless the program must go through the part instead.
    fn hold(&mut self, view: &View, first_slot: usize) {
        let needs_drop =
            |&kind: &_| self.table.info.is_borrowed(kind) && self.table.drop_method(kind).is_some();
        if view.result_op_shapes().is_empty()
            && let Some(slot) = view.slots().iter().position(needs_drop)
        {
            self.held.insert(self.step.result_var(first_slot + slot));
        }
    }
}
