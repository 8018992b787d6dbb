//! The lists of handles that blocks keep.
//!
//! Each handle in a list lives in a *cell*: a variable of a step past the end of the script. A call is given the
//! cell as an ordinary operand, so the derived code knows nothing of lists.

use std::collections::VecDeque;

use super::Difference;
use super::run::{Made, Run};
use super::sizes::Sizes;
use crate::model::{Data, Mode, Table, Var};
use crate::program::{Script, Step};

/// The lists of one run.
#[derive(Default)]
pub(super) struct Lists {
    /// The cells of each list, by the label of the step that fills it.
    cells: Vec<VecDeque<Var>>,
    /// The label that the cells begin at, which is the number of steps in the script.
    first_label: usize,
    slots_per_step: usize,
    cells_in_use: usize,
    /// The arguments of a call, with a cell for each element.
    resolved: Vec<Data>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Lists {
    /// Starts on a run. Returns for how many steps there must be variables, the cells included.
    #[inline(always)]
    pub fn begin(&mut self, table: &Table, script: &Script) -> usize {
        let steps = script.steps.len();
        if !table.has_handles() {
            return steps;
        }
        self.cells.clear();
        self.first_label = steps;
        self.slots_per_step = table.slots_per_step;
        self.cells_in_use = 0;
        steps + script.listed_handles().div_ceil(table.slots_per_step)
    }

    /// Adds an empty cell to the end of `list`.
    pub fn push(&mut self, list: Var) -> Var {
        let step = self.first_label + self.cells_in_use / self.slots_per_step;
        let slot = self.cells_in_use % self.slots_per_step;
        let cell = Var { step: step as u16, slot: slot as u8 };
        self.cells_in_use += 1;
        self.cells.resize_with(self.first_label, VecDeque::new);
        self.cells[usize::from(list.step)].push_back(cell);
        cell
    }

    /// The cells of `list`, from first to last.
    pub fn cells(&self, list: Var) -> &VecDeque<Var> {
        const NONE: &VecDeque<Var> = &VecDeque::new();
        self.cells.get(usize::from(list.step)).unwrap_or(NONE)
    }

    /// Appends `args` to `resolved`, with a cell for each element. Returns false if a list is too short.
    fn resolve(&self, args: &[Data], iteration: u32, resolved: &mut Vec<Data>) -> bool {
        for arg in args {
            let Data::Element(element) = arg else {
                resolved.push(arg.clone());
                continue;
            };
            let cells = self.cells(element.list);
            let Some(position) = element.position(iteration, cells.len()) else { return false };
            resolved.push(Data::Var(cells[position]));
        }
        true
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Moves the handle that `step` has made to the end of its list.
    pub fn push_to_list(&mut self, step: &Step) -> Result<(), Box<Difference>> {
        let var = step.result_var(0);
        let cell = self.state.lists.push(var);
        if cell.slot == 0 {
            self.state.makers.push(cell.step);
        }
        self.state.sizes.set(cell, self.state.sizes.get(var));
        self.state.sizes.set(var, Sizes::NO_VALUE);
        self.state.lockstep.assign(self.table.methods[step.method].result.slots[0], cell, var)
    }

    /// Makes a call that takes handles from lists, unless a list has none in that place.
    #[inline(never)]
    pub fn step_with_elements(&mut self, step: &Step, args: &[Data], iteration: u32) -> Made {
        let mut resolved = std::mem::take(&mut self.state.lists.resolved);
        resolved.clear();
        let mut made = Ok(false);
        if self.state.lists.resolve(args, iteration, &mut resolved) {
            made = self.resolving_step(step, &resolved, iteration);
        }
        self.state.lists.resolved = resolved;

        // No step could name a cell, so a cell is never probed.
        let first_label = self.state.lists.first_label;
        self.state.probes.changed.retain(|(var, _)| usize::from(var.step) < first_label);
        // A call that did not return is not in the executed program, so it must not shift the later handles.
        if matches!(made, Ok(true)) {
            self.remove_moved_elements(step, iteration);
        }
        made
    }

    fn remove_moved_elements(&mut self, step: &Step, iteration: u32) {
        for (arg, operand) in step.args.iter().zip(&self.table.methods[step.method].ownership.operands) {
            if let Data::Element(element) = arg
                && operand.is_some_and(|operand| operand.mode == Mode::Move)
            {
                let cells = &mut self.state.lists.cells[usize::from(element.list.step)];
                if let Some(position) = element.position(iteration, cells.len()) {
                    cells.remove(position);
                }
            }
        }
    }
}
