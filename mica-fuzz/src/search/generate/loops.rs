//! Draws loops: they fill a value, look up all that went in, and drain it.
//!
//! A large program is costly and rare, so each one puts its value through as much as it can.

use super::builder::Builder;
use super::effect::Effect::{self, Changes, Empties, Finds, Grows, Reads, Shrinks};
use super::effect::combines;
use super::key_ranges::push_range_queries;
use super::loans::end_loans_after_fill;
use super::values::{has_stride, pooled_shapes};
use super::{lists, units};
use crate::config::AblationFlag;
use crate::model::{Data, Form, Shape, Stride};
use crate::program::Step;
use crate::search::rng::{Percent, Rng};
use crate::search::tuning::blocks::{LOOP_KIND, LoopKind};
use crate::search::tuning::loops::{self as tuning, Extent, Purpose};
use crate::search::tuning::sizes::{MEDIUM_MAX_LEN, SMALL_MAX_LEN};

const ANY_CHANGE: &[Effect] = &[Grows, Shrinks, Changes];
/// The effects of calls that probably take little time, however large the value is.
const CHEAP: &[Effect] = &[Grows, Shrinks, Finds];
const ANY_BUT_EMPTYING: &[Effect] = &[Grows, Shrinks, Changes, Finds, Reads];

/// Appends a loop of at most `max_len` iterations, and perhaps more loops over the same keys.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_loop(builder: &mut Builder, max_len: usize) {
    if !AblationFlag::Loops.is_on() {
        return;
    }
    if builder.table.has_handles() && maybe_push_block(builder, max_len) {
        return;
    }
    let Some(method) = draw_main_method(builder) else { return };
    let drains = builder.roles.effects[method] == Shrinks;
    if !drains {
        builder.receivers.choose(&mut builder.values.rng);
    }
    let is_cheap = is_cheap(builder, method);
    let max_len = if is_cheap { max_len } else { max_len.min(MEDIUM_MAX_LEN) };

    let same_keys = if drains { tuning::DRAIN_SAME_KEYS } else { tuning::FILL_SAME_KEYS };
    let mut model = None;
    if builder.last_loop.is_some() && builder.rng().percent(same_keys) {
        model = builder.last_loop.clone();
    }
    let iterations = match &model {
        Some(model) => iterations_like(model, builder.rng()),
        None => builder.values.count(max_len) as u32,
    };
    let iterations = iterations.clamp(2, max_len.max(2) as u32);
    let step = draw_looped_call(builder, method, iterations, model.as_ref());
    let first_label = builder.next_label();
    let Some(step) = builder.append_and_copy(step) else { return };

    if builder.rng().percent(tuning::SECOND_CALL) {
        let is_long = is_cheap && iterations as usize > MEDIUM_MAX_LEN;
        push_second_call(builder, &step, if is_long { CHEAP } else { ANY_BUT_EMPTYING });
    }
    let is_large_fill = max_len > SMALL_MAX_LEN && !drains;
    let loans = &builder.table.methods[method].lending.taken;
    if is_large_fill && !loans.is_empty() {
        push_range_queries(builder, &step, loans);
    }
    end_loans_after_fill(builder, first_label);
    if is_large_fill {
        maybe_combine(builder, max_len);
        push_sweeps(builder, &step, max_len);
        maybe_drain(builder, &step, max_len);
    }
    builder.last_loop = Some(step);
}

/// Perhaps appends a block in place of a plain loop. Returns whether it did.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn maybe_push_block(builder: &mut Builder, max_len: usize) -> bool {
    match builder.rng().weighted(&LOOP_KIND) {
        LoopKind::Plain => false,
        LoopKind::Unit => units::push_repeated_unit(builder, max_len),
        LoopKind::List => lists::push_list(builder, max_len),
        LoopKind::Pass => lists::push_pass(builder, max_len),
    }
}

/// The method of a loop's first call.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_main_method(builder: &mut Builder) -> Option<usize> {
    let purposes = if builder.last_loop.is_some() { &tuning::LATER_LOOP } else { &tuning::FIRST_LOOP };
    let effects = match builder.rng().weighted(purposes) {
        Purpose::Fill => &[Grows],
        Purpose::Drain => &[Shrinks],
        Purpose::AnyChange => ANY_CHANGE,
    };
    let change = draw_loop_method(builder, effects).or_else(|| draw_loop_method(builder, ANY_CHANGE));
    // Where nothing is seen to change, a lookup may still fill a cache.
    change.or_else(|| maybe_draw_loop_method(builder, tuning::LOOKUPS_FILL, Finds))
}

/// Whether a loop of `method` may be longer than a medium one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn is_cheap(builder: &Builder, method: usize) -> bool {
    let effects = &builder.roles.effects;
    // Where no method adds an item, as with a counter, a change with no argument is how a value grows.
    let is_how_values_grow = !effects.contains(&Grows) && !combines(&builder.table.methods[method]);
    match effects[method] {
        Changes => is_how_values_grow,
        Finds => false,
        _ => true,
    }
}

/// A method that can be looped on an operand, and has one of `effects`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn draw_loop_method(builder: &mut Builder, effects: &[Effect]) -> Option<usize> {
    builder.method_weights.draw_where(&mut builder.values.rng, |index| {
        let method = &builder.table.methods[index];
        let takes_operand = method.ownership.operands.iter().any(Option::is_some);
        // A loop of one call could only drop the loans that it makes.
        method.ownership.can_loop
            && !method.lending.lends()
            && takes_operand
            && effects.contains(&builder.roles.effects[index])
    })
}

/// With the probability `chance`, a method that can be looped and has `effect`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn maybe_draw_loop_method(builder: &mut Builder, chance: Percent, effect: Effect) -> Option<usize> {
    if builder.rng().percent(chance) { draw_loop_method(builder, &[effect]) } else { None }
}

/// A method that makes one value of two.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn draw_combining_method(builder: &mut Builder) -> Option<usize> {
    let methods = &builder.table.methods;
    let makes_one_of_two = |index: usize| combines(&methods[index]) && builder.roles.builds[index];
    builder.method_weights.draw_where(&mut builder.values.rng, makes_one_of_two)
}

/// All of the iterations of `model`, or nearly all, or about half.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn iterations_like(model: &Step, rng: &mut Rng) -> u32 {
    match rng.weighted(&tuning::EXTENT) {
        Extent::NearlyAll => model.iterations.saturating_add_signed(rng.pick(&tuning::NEARLY_ALL_OFFSETS)),
        Extent::Half => model.iterations / 2 + rng.pick(&tuning::HALF_OFFSETS),
    }
}

/// Draws a looped call of method `index`. It takes the strides of `model` where they fit.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn draw_looped_call(builder: &mut Builder, index: usize, iterations: u32, model: Option<&Step>) -> Step {
    let method = &builder.table.methods[index];
    // Each iteration pays for the arguments again, so they stay small.
    let max_len = std::mem::replace(&mut builder.values.max_len, SMALL_MAX_LEN);
    let mut step = builder.draw_call(index);
    builder.values.max_len = max_len;
    step.iterations = iterations;
    step.in_place = method.ownership.replaceable_operand.is_some();

    let model_args = model.map_or(&[][..], |model| &model.args);
    let mut model_strides = model_args.iter().filter_map(|arg| match arg {
        Data::Stride(stride) => Some(**stride),
        _ => None,
    });
    let mut model_keys = model_args.iter().filter(|arg| !arg.items().is_empty() && has_stride(arg));
    let changes = !matches!(builder.roles.effects[index], Finds | Reads);
    for ((pool, shape), arg) in pooled_shapes(method).zip(&mut step.args) {
        let model_stride = if shape.allows_stride() { model_strides.next() } else { None };
        if is_index(shape) && changes && builder.rng().percent(tuning::AT_FRONT) {
            *arg = shape.simplest();
        } else if let Some(stride) = model_stride
            && !method.cost.allocates
        {
            *arg = Data::Stride(Box::new(stride.reduced(shape.resolved())));
        } else if !shape.allows_stride()
            && !shape.holds_operand()
            && let Some(key) = model_keys.next()
            && shape.clamp(key) == *key
        {
            *arg = key.clone();
        } else {
            builder.values.add_strides(shape, arg, iterations, pool);
        }
    }
    step
}

/// Adds a call that removes, or has one of `effects`, to the body of the loop of `first`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_second_call(builder: &mut Builder, first: &Step, effects: &[Effect]) {
    let removing = maybe_draw_loop_method(builder, tuning::SECOND_CALL_REMOVES, Shrinks);
    let Some(method) = removing.or_else(|| draw_loop_method(builder, effects)) else { return };
    let model = if builder.rng().percent(tuning::SECOND_CALL_SAME_KEYS) { Some(first) } else { None };
    let mut second = draw_looped_call(builder, method, first.iterations, model);
    second.joined = true;
    builder.append_directly(second);
}

/// Perhaps lets a large value meet a small one, in either order, and works on the outcome.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn maybe_combine(builder: &mut Builder, max_len: usize) {
    if !builder.roles.can_combine || !builder.rng().percent(tuning::COMBINE_AFTER_FILL) {
        return;
    }
    builder.receivers.choose(&mut builder.values.rng);
    if let Some(method) = draw_combining_method(builder) {
        builder.push_call(method);
    }
    if builder.rng().percent(tuning::LOOP_AFTER_COMBINE) && max_len > MEDIUM_MAX_LEN {
        push_loop(builder, MEDIUM_MAX_LEN);
    }
}

/// Perhaps takes out what the loop `fill` put in, by another loop or by one call.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn maybe_drain(builder: &mut Builder, fill: &Step, max_len: usize) {
    if let Some(method) = maybe_draw_loop_method(builder, tuning::DRAIN_AFTER_FILL, Shrinks) {
        let iterations = iterations_like(fill, builder.rng()).clamp(2, max_len as u32);
        let drain = draw_looped_call(builder, method, iterations, Some(fill));
        builder.append_directly(drain);
    } else if let Some(method) = maybe_draw_loop_method(builder, tuning::EMPTY_AFTER_FILL, Empties) {
        let emptying = builder.draw_call(method);
        builder.append_directly(emptying);
    }
}

/// Appends up to three sweeps, which are loops that look up what the loop `fill` put in, and then range queries.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_sweeps(builder: &mut Builder, fill: &Step, max_len: usize) {
    for effect in [Finds, Finds, Reads] {
        let Some(method) = maybe_draw_loop_method(builder, tuning::SWEEP, effect) else { continue };
        let iterations = match effect {
            Reads => fill.iterations.min(tuning::READING_SWEEP_ITERATIONS),
            // The last iteration looks up a key that never went in.
            _ => fill.iterations + 1,
        };
        // A sweep that is shorter than the fill spreads out over all of the keys.
        let spacing = fill.iterations / iterations.min(fill.iterations);
        let sweep = draw_looped_call(builder, method, iterations.min(max_len as u32), Some(fill));
        push_sweep(builder, sweep, spacing.into());
    }
    push_range_queries(builder, fill, &[]);
}

/// Aims the strides of `sweep` at every `spacing`th item, and appends it unless it has no stride.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_sweep(builder: &mut Builder, mut sweep: Step, spacing: i128) {
    let visits_gaps = builder.rng().percent(tuning::SWEEP_GAPS);
    let mut is_aimed = false;
    for (shape, arg) in builder.table.methods[sweep.method].shapes().zip(&mut sweep.args) {
        shape.visit_computable(arg, &mut |shape, data| {
            let Data::Stride(stride) = data else { return };
            // Positions count up from 0. Keys are looked up as they went in, or with the gaps between them.
            let start = if is_index(shape) { 0 } else { stride.start };
            let step = if is_index(shape) || visits_gaps { 1 } else { stride.step };
            **stride = Stride { start, step: step.wrapping_mul(spacing) }.reduced(shape.resolved());
            is_aimed = true;
        });
    }
    if is_aimed {
        builder.append_directly(sweep);
    }
}

/// Whether `shape` probably stands for a position or a count.
#[inline(always)]
pub fn is_index(shape: &Shape) -> bool {
    matches!(shape.resolved(), Form::Int(int) if int.is_index())
}
