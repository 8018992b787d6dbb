//! Makes any script well typed.

use super::scope::{Pick, Scope};
use super::script::{Script, Step};
use crate::model::{Data, Method, Mode, ResultInfo, Shape, Table, Var, limits};

/// A position that no step has. An operand that refers to it gets the newest variable that fits.
const NO_STEP: u16 = u16::MAX;

/// Makes any script well typed, by rewiring operands and dropping the steps for which no operands exist.
/// A well-typed script stays as it is.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn repair(table: &Table, script: &mut Script) {
    script.steps.truncate(limits::STEPS);
    let mut repairer = Repairer {
        table,
        scope: Scope::default(),
        positions: Positions::default(),
        kept: Vec::with_capacity(script.steps.len()),
        loop_start: 0,
        listed_handles: 0,
    };
    for step in script.steps.drain(..) {
        repairer.add(step);
    }
    script.steps = repairer.kept;
}

/// Builds a well-typed script one step at a time.
struct Repairer<'a> {
    table: &'a Table,
    scope: Scope,
    positions: Positions,
    kept: Vec<Step>,
    /// The position of the first step of the current loop, or of the current step if it is in none.
    loop_start: usize,
    /// How many handles the lists so far may hold.
    listed_handles: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Repairer<'_> {
    /// Repairs `step` and keeps it, unless no variable fits one of its operands.
    #[inline]
    fn add(&mut self, mut step: Step) {
        let method = &self.table.methods[step.method];
        self.repair_loop(method, &mut step);
        let in_loop = step.iterations > 1;
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            self.repair_argument(shape, arg, in_loop);
        }
        if step.in_block || step.listed {
            self.repair_block_step(method, &mut step);
        }
        if let Some(fault) = step.fault
            && !(step.may_have_fault(self.table, fault.cause)
                && fault.cause.numbers().contains(&fault.number))
        {
            step.fault = None;
        }
        let old_label = step.label;
        step.label = self.kept.len() as u16;
        if self.scope.admit(method, &mut step, |var, _| Pick::Prefer(var)).is_ok() {
            self.positions.set(old_label, step.label);
            if step.listed {
                self.listed_handles += step.iterations as usize;
            }
            self.kept.push(step);
        }
    }

    /// Makes `iterations`, `joined`, `in_block` and `in_place` agree with the method and with the step before.
    #[inline]
    fn repair_loop(&mut self, method: &Method, step: &mut Step) {
        match self.kept.last() {
            Some(previous) if step.joined && self.can_join(method, step, previous) => {
                step.iterations = previous.iterations;
                step.in_block = previous.in_block;
            }
            _ => {
                step.joined = false;
                step.in_block &= method.ownership.can_be_in_block;
                let most = if method.ownership.can_loop || step.in_block { limits::ITERATIONS } else { 1 };
                step.iterations = step.iterations.clamp(1, most);
                self.loop_start = self.kept.len();
            }
        }
        let in_plain_loop = step.iterations > 1 && !step.in_block;
        step.in_place = method.ownership.replaceable_operand.is_some() && (step.in_place || in_plain_loop);
        if self.table.has_handles() {
            repair_elements(method, step);
        }
    }

    fn can_join(&self, method: &Method, step: &Step, previous: &Step) -> bool {
        if previous.in_block {
            // The block has ended if a later step, which began another loop, has been dropped since.
            return method.ownership.can_be_in_block && self.loop_start < self.kept.len();
        }
        previous.iterations > 1 && !step.in_block && method.ownership.can_loop && self.scope.may_join(method)
    }

    /// Makes `in_place`, `listed` and `in_block` agree with the operands of `step`, which have been renumbered.
    fn repair_block_step(&self, method: &Method, step: &mut Step) {
        // The next iteration needs any variable from before the block that this one moves.
        if let Some(position) = method.ownership.replaceable_operand
            && let Data::Var(var) = step.args[position]
            && method.ownership.operands[position].is_some_and(|operand| operand.mode == Mode::Move)
        {
            let is_local = step.joined && self.scope.is_local(var);
            step.in_place |= step.in_block && !is_local;
        }
        let has_room = self.listed_handles + step.iterations as usize <= limits::LISTED_HANDLES;
        step.listed &= step.in_block && !step.in_place && method.result.can_be_listed && has_room;
        // A block of one iteration only serves to end its variables, so it begins with the first of them.
        if step.iterations == 1 && !step.joined && (step.in_place || method.result.slots.is_empty()) {
            step.in_block = false;
        }
    }

    #[inline]
    fn repair_argument(&self, shape: &Shape, arg: &mut Data, in_loop: bool) {
        match arg {
            Data::Int(_) | Data::Text(_) | Data::Bytes(_) => {}
            Data::Var(var) => self.renumber(var),
            Data::Element(element) => self.renumber(&mut element.list),
            _ => {
                // An edit in the middle of a recursive value can take it past the depth that can be stored.
                if has_depth(arg, limits::DEPTH - 1) {
                    *arg = shape.clamp(arg);
                }
                shape.visit_mut(arg, &mut |shape, data| self.repair_part(shape, data, in_loop));
            }
        }
    }

    /// Renumbers a reference to another step. A stride or an earlier result that cannot stay becomes a literal.
    fn repair_part(&self, shape: &Shape, data: &mut Data, in_loop: bool) {
        match data {
            Data::Var(var) => self.renumber(var),
            Data::Element(_) => *data = Data::Var(Var { step: NO_STEP, slot: 0 }),
            Data::Stride(stride) if !in_loop => *data = shape.value_for_number(stride.start),
            Data::Earlier(earlier) => match self.positions.get(earlier.step) {
                Some(position) if self.offers(position, |result| result.has_integers) => {
                    earlier.step = position
                }
                _ => *data = shape.value_for_number(earlier.offset.into()),
            },
            Data::EarlierText(earlier) => match self.positions.get(earlier.step) {
                Some(position) if self.offers(position, |result| result.has_texts) => earlier.step = position,
                _ => *data = earlier.value(shape, &[]),
            },
            _ => {}
        }
    }

    #[inline]
    fn renumber(&self, var: &mut Var) {
        var.step = self.positions.get(var.step).unwrap_or(NO_STEP);
    }

    /// Whether the step at `position` has a result that passes `test`, and ends before the current loop starts.
    fn offers(&self, position: u16, test: impl Fn(&ResultInfo) -> bool) -> bool {
        let position = usize::from(position);
        position < self.loop_start && test(&self.table.methods[self.kept[position].method].result)
    }
}

/// A plain loop takes nothing from a list, a single call takes a fixed element, and no result replaces one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn repair_elements(method: &Method, step: &mut Step) {
    for (position, arg) in step.args.iter_mut().enumerate() {
        let Data::Element(element) = arg else { continue };
        if step.iterations == 1 {
            *element = element.fixed(0);
        } else if !step.in_block {
            *arg = Data::Var(element.list);
            continue;
        }
        step.in_place &= method.ownership.replaceable_operand != Some(position);
    }
}

/// Whether `data` has parts this many levels down.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn has_depth(data: &Data, levels: u32) -> bool {
    levels == 0 || data.items().iter().any(|item| has_depth(item, levels - 1))
}

/// The new position of each step that was kept, by its old label.
///
/// Labels below [`Step::FRESH`] and those from there up each have an array, so that both stay short.
#[derive(Default)]
struct Positions {
    original: Vec<Option<u16>>,
    fresh: Vec<Option<u16>>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Positions {
    fn get(&self, label: u16) -> Option<u16> {
        match label.checked_sub(Step::FRESH) {
            Some(index) => *self.fresh.get(usize::from(index))?,
            None => *self.original.get(usize::from(label))?,
        }
    }

    fn set(&mut self, label: u16, position: u16) {
        let (positions, index) = match label.checked_sub(Step::FRESH) {
            Some(index) => (&mut self.fresh, usize::from(index)),
            None => (&mut self.original, usize::from(label)),
        };
        if positions.len() <= index {
            positions.resize(index + 1, None);
        }
        positions[index] = Some(position);
    }
}
