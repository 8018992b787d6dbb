//! The mutations that insert, remove, replace and move whole steps.

use super::Mutator;
use crate::model::Var;
use crate::program::Script;
use crate::program::edit::{self, Leftover};
use crate::search::generate::{push_final_queries, push_loop};
use crate::search::tuning::mutation::{self as tuning, Resize};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn insert_calls(mutator: &mut Mutator, script: &mut Script, most: usize) {
    let at = mutator.choose_insertion_point(script);
    mutator.resume(script, at);
    let count = 1 + mutator.rng.geometric() * mutator.rng.within(tuning::INSERTED_CALLS_FACTOR);
    for _ in 0..count.min(most) {
        mutator.generator.builder.push_any_call();
    }
    insert_drawn(mutator, script, at);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn insert_loop(mutator: &mut Mutator, script: &mut Script) {
    let at = mutator.choose_insertion_point(script);
    mutator.resume(script, at);
    push_loop(&mut mutator.generator.builder, mutator.max_len);
    for _ in 0..mutator.rng.within(tuning::CALLS_AFTER_LOOP) {
        mutator.generator.builder.push_any_call();
    }
    insert_drawn(mutator, script, at);
}

/// Appends the queries that probes cannot stand in for.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn append_queries(mutator: &mut Mutator, script: &mut Script) {
    let end = script.steps.len();
    mutator.resume(script, end);
    push_final_queries(&mut mutator.generator.builder);
    insert_drawn(mutator, script, end);
}

/// Moves the steps that the generator has drawn into `script`, before position `at`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn insert_drawn(mutator: &mut Mutator, script: &mut Script, at: usize) {
    let drawn = &mut mutator.generator.builder.steps;
    for step in drawn.iter() {
        if let Some(operand) = mutator.table.methods[step.method].ownership.replaceable_operand
            && step.defines()
            && !step.in_block
            && mutator.rng.percent(tuning::USE_NEW_VERSION)
        {
            let new_version = Var { step: step.label, slot: 0 };
            edit::replace_var(&mut script.steps[at..], step.args[operand].var(), new_version);
        }
    }
    edit::insert(mutator.table, script, at, drawn.drain(..));
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn remove(mutator: &mut Mutator, script: &mut Script) {
    let rng = &mut mutator.rng;
    let start = rng.below(script.steps.len());
    let count =
        if rng.percent(tuning::REMOVE_ONE_STEP) { 1 } else { rng.between(1, script.steps.len() - start) };
    let bypass = rng.below(tuning::BYPASS_OPERANDS);
    edit::remove(mutator.table, script, start..start + count, bypass);
}

/// Repeats a short run of steps, somewhere after that run.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn duplicate(mutator: &mut Mutator, script: &mut Script) {
    let start = mutator.rng.below(script.steps.len());
    let end = (start + 1 + mutator.rng.geometric()).min(script.steps.len());
    let at = mutator.choose_insertion_point(script).max(end);
    let copies = edit::copies(&script.steps[start..end]);
    edit::insert(mutator.table, script, at, copies);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn move_step(mutator: &mut Mutator, script: &mut Script) {
    let from = mutator.rng.below(script.steps.len());
    let mut step = script.steps.remove(from);
    step.joined = false;
    let to = mutator.rng.between(0, script.steps.len());
    script.steps.insert(to, step);
    mutator.finish(script, Leftover::Structure);
}

/// Makes one step call another method that defines the same variables, mostly on the same operands.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn replace_call(mutator: &mut Mutator, script: &mut Script) {
    let at = mutator.rng.below(script.steps.len());
    mutator.resume(script, at);
    let methods = &mutator.table.methods;
    let builder = &mut mutator.generator.builder;
    let step = &mut script.steps[at];
    let mut candidates = (0..tuning::REPLACEMENT_TRIES).map(|_| builder.draw_method());
    let Some(method) =
        candidates.find(|&index| methods[index].result.slots == methods[step.method].result.slots)
    else {
        return;
    };

    let mut old_operands = step.operands().into_iter();
    step.method = method;
    step.args = builder.draw_call(method).args;
    edit::redirect(std::slice::from_mut(step), |_| match old_operands.next() {
        Some(old) if mutator.rng.percent(tuning::KEEP_OPERAND) => old,
        _ => Var { step: mutator.rng.below(at) as u16, slot: 0 },
    });
    mutator.finish(script, Leftover::Structure);
}

/// Changes the iterations of one loop. Returns false if the script has no loop.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn resize_loop(mutator: &mut Mutator, script: &mut Script) -> bool {
    let starts = script.groups().map(|group| group.start);
    let loop_starts: Vec<usize> = starts.filter(|&start| script.steps[start].iterations > 1).collect();
    let Some(&start) = mutator.rng.choose(&loop_starts) else { return false };
    let iterations = script.steps[start].iterations;
    let fewer = mutator.rng.within(tuning::FEWER_ITERATIONS) as u32;
    let resized = match mutator.rng.weighted(&tuning::RESIZE) {
        Resize::More(more) => iterations + more,
        Resize::Fewer => iterations.saturating_sub(fewer),
        Resize::Halve => iterations / 2,
        Resize::PastPowerOfTwo => iterations.next_power_of_two() + 1,
    };
    edit::set_iterations(mutator.table, script, start, resized);
    true
}
