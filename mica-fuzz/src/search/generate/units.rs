//! Draws units: a handle is made, used and finished, as a transaction is begun, written to and committed.
//!
//! The types alone tell the three apart. One method returns the handle, others borrow it, and one uses it up.

use super::builder::Builder;
use super::effect::combines;
use super::loops::{draw_looped_call, push_sweeps};
use super::values::has_stride;
use crate::model::{AbstractType, Data, Method, Mode, Style, Var};
use crate::program::Step;
use crate::search::tuning::blocks as tuning;
use crate::search::tuning::sizes::{MEDIUM_MAX_LEN, SMALL_MAX_LEN};

/// A variable that no step defines. An operand that asks for it gets the newest that fits.
const NEWEST: Var = Var { step: u16::MAX, slot: 0 };

/// A handle that a step has just defined.
#[derive(Clone, Copy)]
pub struct Handle {
    pub var: Var,
    pub kind: AbstractType,
}

/// The calls of one block as they are drawn. With one iteration, they are ordinary steps.
pub struct Body {
    iterations: u32,
    /// Whether a call has been appended.
    has_begun: bool,
    /// An earlier call whose keys change with the iteration, for later calls to share.
    pub keys: Option<Step>,
}

/// Appends one unit, outside any loop.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
#[inline(never)]
pub fn push_lone_unit(builder: &mut Builder) {
    builder.receivers.choose(&mut builder.values.rng);
    if let Some(maker) = draw_maker(builder) {
        finish_open_handles(builder, maker);
        Body::new(1).push_unit(builder, maker);
    }
}

/// Appends a block that repeats a unit, and perhaps loops that look up what it has put in. Returns false if no
/// method makes a handle.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_repeated_unit(builder: &mut Builder, max_len: usize) -> bool {
    builder.receivers.choose(&mut builder.values.rng);
    let Some(maker) = draw_maker(builder) else { return false };
    finish_open_handles(builder, maker);
    let is_long = builder.rng().percent(tuning::LONG_BLOCK);
    let most = if is_long { max_len } else { max_len.min(MEDIUM_MAX_LEN) };
    let iterations = builder.values.count(most).max(2) as u32;

    let mut body = Body::new(iterations);
    body.push_unit(builder, maker);
    if builder.rng().percent(tuning::SECOND_UNIT)
        && let Some(second) = draw_maker(builder)
    {
        body.push_unit(builder, second);
    }
    builder.end_block();

    let Some(keys) = body.keys else { return true };
    if max_len > SMALL_MAX_LEN {
        push_sweeps(builder, &keys, max_len);
    }
    if builder.rng().percent(tuning::READ_BACK)
        && let Some(reader) = draw_maker(builder)
    {
        Body { keys: Some(keys.clone()), ..Body::new(iterations) }.push_unit(builder, reader);
        builder.end_block();
    }
    builder.last_loop = Some(keys);
    true
}

/// A method that returns a handle, and can do so again and again.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_maker(builder: &mut Builder) -> Option<usize> {
    draw_method(builder, |method| method.returns_handle() && !moves_operand(method))
}

/// Perhaps finishes the newest handles of the type that `maker` returns.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn finish_open_handles(builder: &mut Builder, maker: usize) {
    let Some((_, kind)) = first_handle(&builder.table.methods[maker]) else { return };
    if !builder.rng().percent(tuning::FINISH_OPEN_HANDLES) {
        return;
    }
    for _ in 0..tuning::MOST_FINISHED_FIRST {
        let Some(var) = builder.scope().of_kind(kind).next_back() else { return };
        Body::new(1).finish(builder, Handle { var, kind });
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Body {
    pub fn new(iterations: u32) -> Self {
        Self { iterations, has_begun: false, keys: None }
    }

    fn push_unit(&mut self, builder: &mut Builder, maker: usize) {
        let mut step = self.draw_call(builder, maker);
        step.in_place = false;
        if let Some(handle) = self.append(builder, step) {
            self.use_and_finish(builder, handle, tuning::MOST_NESTED_UNITS);
        }
    }

    /// The handles that the uses return may have units of their own, `depth` deep.
    fn use_and_finish(&mut self, builder: &mut Builder, handle: Handle, depth: usize) {
        let rng = builder.rng();
        let uses = if rng.percent(tuning::NO_USE) { 0 } else { 1 + rng.geometric() };
        for turn in 0..uses.min(tuning::MOST_USES) {
            let must_change = turn == 0 && builder.rng().percent(tuning::FIRST_USE_CHANGES);
            if let Some(inner) = self.push_use(builder, handle, must_change)
                && depth > 1
                && builder.rng().percent(tuning::INNER_UNIT)
            {
                self.use_and_finish(builder, inner, depth - 1);
            }
        }
        if builder.rng().percent(tuning::FINISH) {
            self.finish(builder, handle);
        }
    }

    /// Appends a call that takes `handle` and leaves it alive. Returns the handle that the call makes, if any.
    pub fn push_use(&mut self, builder: &mut Builder, handle: Handle, must_change: bool) -> Option<Handle> {
        let is_use = |method: &Method| takes(method, handle.kind) && method.ownership.can_loop;
        let method = draw_preferring_change(builder, must_change, is_use)?;
        self.push_call_on(builder, method, handle)
    }

    /// Appends a call that uses `handle` up, if a method does.
    fn finish(&mut self, builder: &mut Builder, handle: Handle) {
        let finishes =
            |method: &Method| uses_up(method, handle.kind) && method.info.syntax.style != Style::Drop;
        if let Some(method) = draw_method(builder, finishes) {
            self.push_call_on(builder, method, handle);
        }
    }

    /// Appends a call of method `index`, with `handle` as one of its operands of that type.
    fn push_call_on(&mut self, builder: &mut Builder, index: usize, handle: Handle) -> Option<Handle> {
        let mut step = self.draw_call(builder, index);
        let operands = &builder.table.methods[index].ownership.operands;
        let fits = |&position: &usize| operands[position].is_some_and(|operand| operand.kind == handle.kind);
        let position = builder.rng().choose_from((0..operands.len()).filter(fits))?;
        step.args[position] = Data::Var(handle.var);
        self.append(builder, step)
    }

    /// Draws the next call. It asks for the current receiver, and for the newest of any other type.
    pub fn draw_call(&mut self, builder: &mut Builder, index: usize) -> Step {
        let method = &builder.table.methods[index];
        let mut step = if self.iterations == 1 {
            builder.draw_call(index)
        } else {
            let shares_keys = builder.rng().percent(tuning::SAME_KEYS);
            draw_looped_call(builder, index, self.iterations, self.keys.as_ref().filter(|_| shares_keys))
        };
        let replaced = method.ownership.replaceable_operand.and_then(|at| method.ownership.operands[at]);
        step.in_place =
            replaced.is_some_and(|operand| operand.mode == Mode::Move || operand.kind == AbstractType::SELF);
        step.in_block = self.iterations > 1;
        step.joined = step.in_block && self.has_begun;
        let receiver = builder.receivers.current().unwrap_or(NEWEST);
        for (arg, operand) in step.args.iter_mut().zip(&method.ownership.operands) {
            if let Some(operand) = operand {
                *arg = Data::Var(if operand.kind == AbstractType::SELF { receiver } else { NEWEST });
            }
        }
        step
    }

    /// Appends `step` if its operands exist, and returns the first handle that it defines.
    pub fn append(&mut self, builder: &mut Builder, step: Step) -> Option<Handle> {
        let method = &builder.table.methods[step.method];
        let step = builder.append_as_asked(step)?;
        self.has_begun = true;
        if self.keys.is_none() && step.args.iter().any(has_stride) {
            self.keys = Some(step.clone());
        }
        let (slot, kind) = first_handle(method).filter(|_| step.defines())?;
        Some(Handle { var: step.result_var(slot), kind })
    }
}

/// A method that passes `test`, and is quick enough to be called on each iteration of a block.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn draw_method(builder: &mut Builder, test: impl Fn(&Method) -> bool) -> Option<usize> {
    builder.method_weights.draw_where(&mut builder.values.rng, |index| {
        let method = &builder.table.methods[index];
        method.ownership.can_be_in_block && !combines(method) && test(method)
    })
}

/// As [`draw_method`]. With `prefers_change`, the method changes or uses up something if one such passes `test`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn draw_preferring_change(
    builder: &mut Builder,
    prefers_change: bool,
    test: impl Fn(&Method) -> bool,
) -> Option<usize> {
    // A method that returns nothing to compare is there for its effect, even if it only borrows.
    let changes = |method: &Method| method.builds() || moves_operand(method) || !method.result.is_compared;
    if prefers_change && let Some(index) = draw_method(builder, |method| changes(method) && test(method)) {
        return Some(index);
    }
    draw_method(builder, test)
}

/// The slot and the type of the first handle in the result of `method`.
fn first_handle(method: &Method) -> Option<(usize, AbstractType)> {
    method.result.slots.iter().copied().enumerate().find(|&(_, kind)| kind != AbstractType::SELF)
}

pub fn takes(method: &Method, kind: AbstractType) -> bool {
    method.ownership.operands.iter().flatten().any(|operand| operand.kind == kind)
}

pub fn moves_operand(method: &Method) -> bool {
    method.ownership.operands.iter().flatten().any(|operand| operand.mode == Mode::Move)
}

/// Whether `method` takes a value of `kind` for good, and does not hand it back.
fn uses_up(method: &Method, kind: AbstractType) -> bool {
    let mut operands = method.ownership.operands.iter().flatten();
    !method.ownership.can_loop && operands.any(|operand| operand.kind == kind && operand.mode == Mode::Move)
}
