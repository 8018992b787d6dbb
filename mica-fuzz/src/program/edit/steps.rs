//! Edits that insert and remove steps.

use std::collections::BTreeSet;
use std::ops::Range;

use super::finish::{Leftover, finish};
use super::operands::redirect;
use crate::model::{Data, Form, Method, MethodSet, Mode, Table};
use crate::program::{Script, Step};

/// Inserts steps whose labels are fresh.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn insert(table: &Table, script: &mut Script, at: usize, steps: impl IntoIterator<Item = Step>) {
    script.steps.splice(at..at, steps);
    finish(table, script, Leftover::Structure);
}

/// Copies of `steps` under fresh labels. What the steps take from one another, the copies do too.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn copies(steps: &[Step]) -> Vec<Step> {
    let (Some(first), Some(last)) = (steps.first(), steps.last()) else { return Vec::new() };
    let copied_labels = first.label..=last.label;
    let make_fresh = |label: &mut u16| {
        if copied_labels.contains(label) {
            *label += Step::FRESH;
        }
    };
    let mut copies = steps.to_vec();
    for step in &mut copies {
        make_fresh(&mut step.label);
        step.visit_mut(&mut |data| match data {
            Data::Var(var) => make_fresh(&mut var.step),
            Data::Element(element) => make_fresh(&mut element.list.step),
            Data::Earlier(earlier) => make_fresh(&mut earlier.step),
            Data::EarlierText(earlier) => make_fresh(&mut earlier.step),
            _ => {}
        });
    }
    copies[0].joined = false;
    copies
}

/// Removes steps. What used a removed result uses an operand of the removed call instead: the one at position
/// `bypass`, or else the first.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn remove(table: &Table, script: &mut Script, steps: Range<usize>, bypass: usize) {
    for at in steps.clone() {
        let removed = &script.steps[at];
        let operands = removed.operands();
        if let Some(&source) = operands.get(bypass).or(operands.first())
            && removed.defines()
        {
            let label = removed.label;
            redirect(&mut script.steps[at + 1..], |var| if var.step == label { source } else { var });
        }
    }
    // When the first step of a loop goes, the rest of its body must not join the loop before.
    let removes_loop_start = script.steps[steps.clone()].iter().any(|step| !step.joined);
    if removes_loop_start && let Some(next) = script.steps.get_mut(steps.end) {
        next.joined = false;
    }
    script.steps.drain(steps);
    finish(table, script, Leftover::Structure);
}

/// Removes the step at `first`, and adds its integers to those of the step at `second`. Both call one method.
pub(crate) fn add_up(table: &Table, script: &mut Script, first: usize, second: usize) {
    let addends = script.steps[first].args.clone();
    let step = &mut script.steps[second];
    for ((shape, arg), addend) in table.methods[step.method].shapes().zip(&mut step.args).zip(addends) {
        if let (Form::Int(int), Data::Int(value), Data::Int(addend)) = (shape.resolved(), arg, addend) {
            *value = int.wrap(value.wrapping_add(addend));
        }
    }
    remove(table, script, first..first + 1, 0);
}

/// Removes the steps that the last one does not depend on, as far as types tell.
pub(crate) fn prune(table: &Table, script: &mut Script) {
    drop_unneeded(table, script);
    finish(table, script, Leftover::Labels);
}

/// Puts `step` in the place of the step with its label, and then prunes.
pub(crate) fn replace_and_prune(table: &Table, script: &mut Script, step: Step) {
    let at = usize::from(step.label);
    script.steps[at] = step;
    drop_unneeded(table, script);
    finish(table, script, Leftover::Structure);
}

fn drop_unneeded(table: &Table, script: &mut Script) {
    let Some(last) = script.steps.last() else { return };
    let mut needed_labels = BTreeSet::from([last.label]);
    let mut keep = vec![false; script.steps.len()];
    for (at, step) in script.steps.iter().enumerate().rev() {
        let method = &table.methods[step.method];
        keep[at] = if !step.in_block {
            needed_labels.contains(&step.label) || changes_any(method, step, &script.mutators, &needed_labels)
        } else if script.steps.get(at + 1).is_some_and(|next| next.joined) {
            keep[at + 1]
        } else {
            ends_needed_block(&script.steps[..=at], &needed_labels)
        };
        if keep[at] {
            step.visit(&mut |data| match data.operand() {
                Some(var) => drop(needed_labels.insert(var.step)),
                None => needed_labels.extend(data.source_step()),
            });
        }
    }
    for at in 1..keep.len() {
        script.steps[at].joined &= keep[at - 1];
    }
    script.steps.retain(|step| keep[usize::from(step.label)]);
}

/// Whether the block at the end of `steps` touches what the steps with `labels` have defined. Types do not tell
/// which of its calls change a value through a handle, so a block stays or goes as a whole.
fn ends_needed_block(steps: &[Step], labels: &BTreeSet<u16>) -> bool {
    let start = steps.iter().rposition(|step| !step.joined).unwrap_or(0);
    steps[start..].iter().any(|step| {
        labels.contains(&step.label) || step.operands().iter().any(|var| labels.contains(&var.step))
    })
}

/// Whether `step` may change a value that a step with one of `labels` has defined.
fn changes_any(method: &Method, step: &Step, mutators: &MethodSet, labels: &BTreeSet<u16>) -> bool {
    // A call on a loan may change its issuer, which the step does not name.
    if !method.lending.taken.is_empty() {
        return true;
    }
    let changes_all = step.in_place || mutators.contains(step.method);
    step.args.iter().zip(&method.ownership.operands).any(|(arg, operand)| {
        let is_changed = operand.is_some_and(|operand| operand.mode == Mode::Unique || changes_all);
        is_changed && labels.contains(&arg.var().step)
    })
}
