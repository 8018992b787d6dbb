//! Edits that make, resize and write out loops.

use super::arguments::for_each_value;
use super::finish::{Leftover, finish};
use super::operands::redirect;
use super::steps::remove;
use crate::model::{Data, Form, Stride, Table, limits};
use crate::program::{Script, Step};

/// The fewest iterations at which a loop reads better than its calls written out.
pub(crate) const FEWEST_ITERATIONS: u32 = 5;
/// The most iterations of a loop that [`unroll`] writes out.
pub(super) const MOST_UNROLLED: u32 = 64;
/// A number counts as belonging to a loop if the loop would reach it within this many more iterations.
const OVERSHOOT: i128 = 8;
/// The stride 0, 1, 2 and so on.
const COUNTING: Stride = Stride { start: 0, step: 1 };

/// Sets the iterations of the loop that starts at `start`.
pub(crate) fn set_iterations(table: &Table, script: &mut Script, start: usize, iterations: u32) {
    let body = script.group(start);
    let stays_a_loop = script.steps[start].iterations > 1 && (2..=limits::ITERATIONS).contains(&iterations);
    // A longer list may pass the limit on listed handles.
    let needs_repair = !stays_a_loop || script.steps[body.clone()].iter().any(|step| step.listed);
    for step in &mut script.steps[body] {
        step.iterations = iterations;
    }
    finish(table, script, if needs_repair { Leftover::Structure } else { Leftover::Nothing });
}

/// Turns the calls of one method from `start` on into a loop, if there are enough of them. The numbers in the
/// loop go up from 0 by `step`. With a `step` of 0 they stay those of the first call.
pub(crate) fn roll(table: &Table, script: &mut Script, start: usize, step: i128) {
    let Some(first) = script.steps.get(start) else { return };
    let method = &table.methods[first.method];
    // The last step stays out of the loop, since it is the one that shows the bug.
    let candidates = &script.steps[start..script.steps.len() - 1];
    let calls = candidates.iter().take_while(|call| call.method == first.method && !call.in_loop()).count();
    if calls < FEWEST_ITERATIONS as usize || !method.ownership.can_loop {
        return;
    }
    let first = &mut script.steps[start];
    first.iterations = calls as u32;
    if step != 0 {
        for (shape, arg) in method.shapes().zip(&mut first.args) {
            shape.visit_computable(arg, &mut |shape, data| {
                if shape.allows_stride() {
                    *data = Data::Stride(Box::new(Stride { start: 0, step }));
                }
            });
        }
    }
    // A loop defines no variable. Its result replaces an operand, which later steps use instead.
    if let Some(operand) = method.ownership.replaceable_operand {
        let label = first.label;
        let replaced = first.args[operand].var();
        redirect(&mut script.steps[start + 1..], |var| if var.step == label { replaced } else { var });
    }
    remove(table, script, start + 1..start + calls, 0);
}

/// Writes out each short loop that is no block.
pub(crate) fn unroll(table: &Table, script: &mut Script) {
    let mut steps = Vec::new();
    for group in script.groups() {
        let body = &script.steps[group];
        let iterations = body[0].iterations;
        if body[0].in_block || !(2..=MOST_UNROLLED).contains(&iterations) {
            steps.extend_from_slice(body);
            continue;
        }
        for iteration in 0..iterations {
            for step in body {
                let mut call = step.clone();
                call.fix_iteration(&table.methods[step.method], iteration);
                steps.push(call);
            }
        }
    }
    script.steps = steps;
    finish(table, script, Leftover::Labels);
}

/// How a loop loses iterations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    /// The last iterations go.
    End,
    /// The first iterations go, for when the last ones matter.
    Front,
    /// The last iterations go, and later numbers that were near the end, such as the last position, stay so.
    Shifting,
    /// The last iterations go, and later numbers shrink in proportion.
    Scaling,
}

/// Leaves the loop at `start` with `fewer` iterations. Does nothing if `cut` is another cut than [`Cut::End`] and
/// would come to the same.
pub(crate) fn shorten_loop(table: &Table, script: &mut Script, start: usize, fewer: u32, cut: Cut) {
    let original = script.clone();
    let body = script.group(start);
    let iterations = script.steps[start].iterations;
    match cut {
        Cut::End => {}
        Cut::Front => {
            for step in &mut script.steps[body] {
                step.skip_iterations(&table.methods[step.method], iterations - fewer);
            }
        }
        Cut::Shifting | Cut::Scaling => {
            let keys = last_stride(&script.steps[start]).unwrap_or(COUNTING);
            let shortening = Shortening { before: iterations.into(), after: fewer.into(), cut };
            for_each_value(table, &mut script.steps[body.end..], |shape, data| {
                if let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data) {
                    let stride = if int.is_index() { COUNTING } else { keys };
                    *value = int.wrap(shortening.moved(*value, stride));
                }
            });
        }
    }
    if cut == Cut::End || *script != original {
        set_iterations(table, script, start, fewer);
    }
}

fn last_stride(step: &Step) -> Option<Stride> {
    let mut last = None;
    step.visit(&mut |data| {
        if let Data::Stride(stride) = data {
            last = Some(**stride);
        }
    });
    last
}

/// The iterations of a loop before and after a cut.
struct Shortening {
    before: i128,
    after: i128,
    cut: Cut,
}

impl Shortening {
    /// What becomes of `value`, in a step after a loop that goes through `stride`.
    fn moved(&self, value: i128, stride: Stride) -> i128 {
        let travelled = value.checked_sub(stride.start);
        let Some(iteration) = travelled.and_then(|travelled| travelled.checked_div(stride.step)) else {
            return value;
        };
        if !(self.after / 2..self.before + OVERSHOOT).contains(&iteration) {
            return value;
        }
        let lost = self.before - self.after;
        let new_iteration = match self.cut {
            Cut::Shifting if iteration >= lost => iteration - lost,
            Cut::Scaling => (iteration * self.after + self.before / 2) / self.before,
            _ => iteration,
        };
        value.wrapping_sub((iteration - new_iteration).wrapping_mul(stride.step))
    }
}
