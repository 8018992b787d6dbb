//! The edits that the mutator and the shrinker share. Each takes a well-typed script and leaves one.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::model::Table;
use crate::model::{Data, Form, Mode, Shape, Stride, Var};
use crate::program::{Script, Step, repair};

/// The fewest turns at which a loop reads better than its calls written out.
pub(crate) const FEWEST_ITERATIONS: u32 = 5;

/// A place in the arguments of a script.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub step: usize,
    /// Its position among all the data of the step, parents before their children.
    pub node: usize,
}

/// Removes steps. What used a removed result uses that call's own operand instead, if it had one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn remove(table: &Table, script: &mut Script, steps: Range<usize>, bypass: usize) {
    for at in steps.clone() {
        let operands = script.steps[at].operands();
        if let Some(&source) =
            operands.get(bypass).or(operands.first()).filter(|_| script.steps[at].defines())
        {
            let label = script.steps[at].label;
            redirect(&mut script.steps[at + 1..], |var| if var.step == label { source } else { var });
        }
    }
    let broke_loop = script.steps[steps.clone()].iter().any(|step| !step.joined);
    if let Some(next) = script.steps.get_mut(steps.end).filter(|_| broke_loop) {
        next.joined = false;
    }
    script.steps.drain(steps);
    repair(table, script);
}

pub(crate) fn redirect(steps: &mut [Step], mut to: impl FnMut(Var) -> Var) {
    for step in steps {
        step.visit_mut(&mut |data| {
            if let Data::Var(var) = data {
                *var = to(*var);
            }
        });
    }
}

/// Turns `a = a.insert(1)` into `let b = a.insert(1)`, and later uses of `a` into uses of `b`.
pub(crate) fn bind_result(table: &Table, script: &mut Script, at: usize) {
    let step = &mut script.steps[at];
    if let Some(operand) = table.methods[step.method]
        .ownership
        .replaceable_operand
        .filter(|_| step.in_place && step.iterations == 1)
    {
        let (old, new) = (step.args[operand].var(), Var { step: step.label, slot: 0 });
        step.in_place = false;
        redirect(&mut script.steps[at + 1..], |var| if var == old { new } else { var });
    }
}

/// Inserts steps whose labels are fresh.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn insert(table: &Table, script: &mut Script, at: usize, steps: impl IntoIterator<Item = Step>) {
    script.steps.splice(at..at, steps);
    repair(table, script);
}

/// Copies of `steps` under fresh labels. What they take from one another, they take from the copies.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn copies(steps: &[Step]) -> Vec<Step> {
    let labels = steps.first().map_or(0, |step| step.label)..=steps.last().map_or(0, |step| step.label);
    let fresh = |label: &mut u16| *label += if labels.contains(label) { Step::FRESH } else { 0 };
    let mut copies = steps.to_vec();
    for step in &mut copies {
        fresh(&mut step.label);
        step.visit_mut(&mut |data| match data {
            Data::Var(var) => fresh(&mut var.step),
            Data::Earlier(earlier) => fresh(&mut earlier.step),
            _ => {}
        });
    }
    if let Some(first) = copies.first_mut() {
        first.joined = false;
    }
    copies
}

/// Removes the steps that the last one does not depend on, as far as types tell.
pub(crate) fn prune(table: &Table, script: &mut Script) {
    let mut needed: BTreeSet<u16> = script.steps.last().map(|step| step.label).into_iter().collect();
    let mut keep = vec![false; script.steps.len()];
    for (step, keep) in script.steps.iter().zip(&mut keep).rev() {
        let operands = step.args.iter().zip(&table.methods[step.method].ownership.operands);
        let mut changed =
            operands.filter(|(_, operand)| operand.is_some_and(|o| o.mode == Mode::Unique || step.in_place));
        *keep = needed.contains(&step.label) || changed.any(|(arg, _)| needed.contains(&arg.var().step));
        if *keep {
            step.visit(&mut |data| match data {
                Data::Var(var) => drop(needed.insert(var.step)),
                Data::Earlier(earlier) => drop(needed.insert(earlier.step)),
                _ => {}
            });
        }
    }
    for at in 1..keep.len() {
        script.steps[at].joined &= keep[at - 1];
    }
    script.steps.retain(|step| keep[usize::from(step.label)]);
    repair(table, script);
}

/// Each place in `step` that passes `test`.
pub(crate) fn sites(
    table: &Table,
    script: &Script,
    step: usize,
    test: impl Fn(&Form, &Data) -> bool,
) -> Vec<Site> {
    let (mut sites, mut node) = (Vec::new(), 0);
    for (shape, arg) in table.methods[script.steps[step].method].shapes().zip(&script.steps[step].args) {
        shape.visit(arg, &mut |shape, data| {
            if test(shape.resolved(), data) {
                sites.push(Site { step, node });
            }
            node += 1;
        });
    }
    sites
}

/// The data at `site`, and its shape. The caller repairs the script after changing it.
pub(crate) fn at<'t, 's>(
    table: &'t Table,
    script: &'s mut Script,
    site: Site,
) -> Option<(&'t Shape, &'s mut Data)> {
    fn find<'t, 's>(
        shape: &'t Shape,
        data: &'s mut Data,
        skip: &mut usize,
    ) -> Option<(&'t Shape, &'s mut Data)> {
        if *skip == 0 {
            return Some((shape, data));
        }
        *skip -= 1;
        let shapes: Vec<_> = (0..data.items().len()).map(|index| shape.child(data, index)).collect();
        shapes.into_iter().zip(data.items_mut()).find_map(|(shape, item)| find(shape, item, skip))
    }
    let step = script.steps.get_mut(site.step)?;
    let mut skip = site.node;
    table.methods[step.method]
        .shapes()
        .zip(&mut step.args)
        .find_map(|(shape, arg)| find(shape, arg, &mut skip))
}

/// Visits all the data in a script, with its shapes.
pub(crate) fn each(table: &Table, script: &mut Script, mut visitor: impl FnMut(&Shape, &mut Data)) {
    for step in &mut script.steps {
        for (shape, arg) in table.methods[step.method].shapes().zip(&mut step.args) {
            shape.visit_mut(arg, &mut visitor);
        }
    }
}

/// Replaces every literal that equals `from`, and is of the sort that `form` is, where `to` fits.
pub(crate) fn replace_equal(table: &Table, script: &mut Script, form: &Form, from: &Data, to: &Data) {
    // The visit goes on into each replacement, and would never end.
    let mut holds_itself = false;
    to.visit(&mut |part| holds_itself |= part == from);
    if holds_itself {
        return;
    }
    each(table, script, |shape, data| {
        let fits = match (form, shape.resolved(), to) {
            (Form::Int(_), Form::Int(int), Data::Int(to)) => int.contains(*to),
            (Form::Char(a), Form::Char(b), _) | (Form::Text(a), Form::Text(b), _) => a == b,
            (Form::Float(a), Form::Float(b), _) => a.single == b.single && a.range == b.range,
            (Form::List { item: a, min: a_min, .. }, Form::List { item: b, min: b_min, .. }, _) => {
                a_min == b_min && matches!((&a.form, &b.form), (Form::Int(a), Form::Int(b)) if a == b)
            }
            (a, b, _) => std::ptr::eq(a, b) && !matches!(a, Form::Bool | Form::Operand(_)),
        };
        if fits && data == from {
            *data = to.clone();
        }
    });
}

/// Takes one from each position in the steps from `start` on.
pub(crate) fn lower_positions(table: &Table, script: &mut Script, start: usize) {
    for step in &mut script.steps[start..] {
        for (shape, arg) in table.methods[step.method].shapes().zip(&mut step.args) {
            shape.visit_mut(arg, &mut |shape, data| match (shape.resolved(), data) {
                (Form::Int(int), Data::Int(value)) if int.is_index() && int.contains(*value - 1) => {
                    *value -= 1
                }
                _ => {}
            });
        }
    }
}

/// Removes the step at `first`, and adds its numbers to those of the step at `second`, which calls the same method.
pub(crate) fn add_up(table: &Table, script: &mut Script, first: usize, second: usize) {
    let given = script.steps[first].args.clone();
    let step = &mut script.steps[second];
    for ((shape, arg), given) in table.methods[step.method].shapes().zip(&mut step.args).zip(given) {
        if let (Form::Int(int), Data::Int(value), Data::Int(more)) = (shape.resolved(), arg, given) {
            *value = int.wrap(value.wrapping_add(more));
        }
    }
    remove(table, script, first..first + 1, 0);
}

/// Sets the turns of the loop that starts at `start`.
pub(crate) fn set_iterations(table: &Table, script: &mut Script, start: usize, iterations: u32) {
    let group = script.group(start);
    script.steps[group].iter_mut().for_each(|step| step.iterations = iterations);
    repair(table, script);
}

/// Turns a run of calls of one method on one value into a loop whose numbers go up by `step`.
pub(crate) fn roll(table: &Table, script: &mut Script, start: usize, step: i128) {
    let Some(first) = script.steps.get(start).filter(|first| first.iterations == 1) else { return };
    let method = &table.methods[first.method];
    let last = script.steps.len() - 1;
    let iterations = script.steps[start..last]
        .iter()
        .take_while(|next| next.method == first.method && next.iterations == 1)
        .count();
    if iterations < FEWEST_ITERATIONS as usize || !method.ownership.can_loop {
        return;
    }
    let first = &mut script.steps[start];
    first.iterations = iterations as u32;
    for (shape, arg) in method.shapes().zip(&mut first.args).filter(|_| step != 0) {
        shape.visit_computable(arg, &mut |shape, data| {
            if shape.allows_stride() {
                *data = Data::Stride(Box::new(Stride { start: 0, step }));
            }
        });
    }
    if let Some(at) = method.ownership.replaceable_operand {
        let (label, target) = (first.label, first.args[at].var());
        redirect(&mut script.steps[start + 1..], |var| if var.step == label { target } else { var });
    }
    remove(table, script, start + 1..start + iterations, 0);
}

/// Writes out each short loop.
pub(crate) fn unroll(table: &Table, script: &mut Script) {
    const MOST: u32 = 24;
    let mut steps = Vec::new();
    for body in script.groups().map(|group| &script.steps[group]) {
        if !(2..=MOST).contains(&body[0].iterations) {
            steps.extend_from_slice(body);
            continue;
        }
        for (iteration, step) in
            (0..body[0].iterations).flat_map(|iteration| body.iter().map(move |step| (iteration, step)))
        {
            let mut step = step.clone();
            step.fix_iteration(&table.methods[step.method], iteration);
            steps.push(step);
        }
    }
    script.steps = steps;
    repair(table, script);
}

/// How a loop loses turns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cut {
    End,
    /// For when the last turns are the ones that matter.
    Front,
    /// From the end, and later numbers that were near the end, such as the last position, stay so.
    Shifting,
    /// From the end, and later numbers shrink in proportion.
    Scaling,
}

/// Leaves the loop at `start` with `fewer` turns, or does nothing if `cut` would be the same as [`Cut::End`].
pub(crate) fn shorten_loop(table: &Table, script: &mut Script, start: usize, fewer: u32, cut: Cut) {
    let (group, before) = (script.group(start), script.clone());
    let (iterations, left) = (i128::from(script.steps[start].iterations), i128::from(fewer));
    let mut stride = Stride { start: 0, step: 1 };
    script.steps[start].visit(&mut |data| {
        if let Data::Stride(own) = data {
            stride = **own;
        }
    });
    for (at, step) in script.steps.iter_mut().enumerate().skip(start) {
        let method = &table.methods[step.method];
        if cut == Cut::Front && group.contains(&at) {
            step.skip_iterations(method, (iterations - left) as u32);
        }
        for (shape, arg) in method.shapes().zip(&mut step.args).filter(|_| at >= group.end) {
            shape.visit_mut(arg, &mut |shape, data| {
                let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data) else { return };
                let Stride { start, step } =
                    if int.is_index() { Stride { start: 0, step: 1 } } else { stride };
                let iteration = value
                    .checked_sub(start)
                    .and_then(|travel| travel.checked_div(step))
                    .filter(|iteration| (left / 2..iterations + 8).contains(iteration));
                let moved = match (cut, iteration) {
                    (Cut::Shifting, Some(iteration)) if iteration >= iterations - left => iterations - left,
                    (Cut::Scaling, Some(iteration)) => {
                        iteration - (iteration * left + iterations / 2) / iterations
                    }
                    _ => 0,
                };
                *value = int.wrap(value.wrapping_sub(moved.wrapping_mul(step)));
            });
        }
    }
    if cut == Cut::End || *script != before {
        set_iterations(table, script, start, fewer);
    }
}
