//! The edits that the mutator and the shrinker share. Each takes a well-typed script and leaves one.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::program::{Script, Step, repair};
use crate::signature::Table;
use crate::value::{Data, Form, Mode, Shape, Var};

/// A place in the arguments of a script.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub step: usize,
    /// Its position among all the data of the step, parents before their children.
    pub node: usize,
}

/// Removes steps. What used a removed result uses that call's own operand instead, if it had one.
pub(super) fn remove(table: &Table, script: &mut Script, steps: Range<usize>, bypass: usize) {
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

pub(super) fn redirect(steps: &mut [Step], mut to: impl FnMut(Var) -> Var) {
    for step in steps {
        step.visit_mut(&mut |data| {
            if let Data::Var(var) = data {
                *var = to(*var);
            }
        });
    }
}

/// Turns `a = a.insert(1)` into `let b = a.insert(1)`, and later uses of `a` into uses of `b`.
pub(super) fn bind_result(table: &Table, script: &mut Script, at: usize) {
    let step = &mut script.steps[at];
    if let Some(operand) = table.methods[step.method].feedback.filter(|_| step.in_place && step.turns == 1) {
        let (old, new) = (step.args[operand].var(), Var { step: step.label, slot: 0 });
        step.in_place = false;
        redirect(&mut script.steps[at + 1..], |var| if var == old { new } else { var });
    }
}

/// Inserts steps whose labels are fresh.
pub(super) fn insert(table: &Table, script: &mut Script, at: usize, steps: impl IntoIterator<Item = Step>) {
    script.steps.splice(at..at, steps);
    repair(table, script);
}

/// Copies of `steps` under fresh labels. What they take from one another, they take from the copies.
pub(super) fn copies(steps: &[Step]) -> Vec<Step> {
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
pub(super) fn prune(table: &Table, script: &mut Script) {
    let mut needed: BTreeSet<u16> = script.steps.last().map(|step| step.label).into_iter().collect();
    let mut keep = vec![false; script.steps.len()];
    for (step, keep) in script.steps.iter().zip(&mut keep).rev() {
        let operands = step.args.iter().zip(&table.methods[step.method].operands);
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
pub(super) fn sites(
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
pub(super) fn at<'t, 's>(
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
pub(super) fn each(table: &Table, script: &mut Script, mut visitor: impl FnMut(&Shape, &mut Data)) {
    for step in &mut script.steps {
        for (shape, arg) in table.methods[step.method].shapes().zip(&mut step.args) {
            shape.visit_mut(arg, &mut visitor);
        }
    }
}

/// Replaces every literal that equals `from`, and is of the sort that `form` is, where `to` fits.
pub(super) fn replace_equal(table: &Table, script: &mut Script, form: &Form, from: &Data, to: &Data) {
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

/// Sets the turns of the loop that starts at `start`.
pub(super) fn set_turns(table: &Table, script: &mut Script, start: usize, turns: u32) {
    let group = script.group(start);
    script.steps[group].iter_mut().for_each(|step| step.turns = turns);
    repair(table, script);
}
