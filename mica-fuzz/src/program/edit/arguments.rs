//! Finds and changes the data in arguments. After any change here, the caller has to finish.

use crate::model::{Data, Form, IntForm, Shape, Table};
use crate::program::{Script, Step};

/// A place in the arguments of a script.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    pub step: usize,
    /// The position among all the data of the step, where parents come before their children.
    pub node: usize,
}

/// Each place in the step at position `step` that passes `test`.
pub(crate) fn sites(
    table: &Table,
    script: &Script,
    step: usize,
    test: impl Fn(&Form, &Data) -> bool,
) -> Vec<Site> {
    let Step { method, args, .. } = &script.steps[step];
    let mut sites = Vec::new();
    let mut node = 0;
    for (shape, arg) in table.methods[*method].shapes().zip(args) {
        shape.visit(arg, &mut |shape, data| {
            if test(shape.resolved(), data) {
                sites.push(Site { step, node });
            }
            node += 1;
        });
    }
    sites
}

/// The data at `site`, and its shape.
pub(crate) fn at<'t, 's>(
    table: &'t Table,
    script: &'s mut Script,
    site: Site,
) -> Option<(&'t Shape, &'s mut Data)> {
    let step = script.steps.get_mut(site.step)?;
    let mut to_skip = site.node;
    let mut args = table.methods[step.method].shapes().zip(&mut step.args);
    args.find_map(|(shape, arg)| nth_node(shape, arg, &mut to_skip))
}

/// The node of `data` that comes after `to_skip` others. If there is none, `to_skip` falls by the nodes passed.
fn nth_node<'t, 's>(
    shape: &'t Shape,
    data: &'s mut Data,
    to_skip: &mut usize,
) -> Option<(&'t Shape, &'s mut Data)> {
    if *to_skip == 0 {
        return Some((shape, data));
    }
    *to_skip -= 1;
    // A list may be long, and all its items have one shape.
    if let Form::List { item: item_shape, .. } = shape.resolved() {
        return data.items_mut().iter_mut().find_map(|item| nth_node(item_shape, item, to_skip));
    }
    let shapes: Vec<_> = (0..data.items().len()).map(|index| shape.child(data, index)).collect();
    shapes.into_iter().zip(data.items_mut()).find_map(|(shape, item)| nth_node(shape, item, to_skip))
}

/// Writes `value` to `site`, if the script has that place.
pub(crate) fn set(table: &Table, script: &mut Script, site: Site, value: Data) {
    if let Some((_, data)) = at(table, script, site) {
        *data = value;
    }
}

/// Visits all the data in `steps`, with its shapes.
pub(crate) fn for_each_value(table: &Table, steps: &mut [Step], mut visitor: impl FnMut(&Shape, &mut Data)) {
    for step in steps {
        for (shape, arg) in table.methods[step.method].shapes().zip(&mut step.args) {
            shape.visit_mut(arg, &mut visitor);
        }
    }
}

/// Visits each literal integer in `steps`, those in lists of bytes too. The visitor must keep it in range.
pub(crate) fn for_each_integer(
    table: &Table,
    steps: &mut [Step],
    mut visitor: impl FnMut(&IntForm, &mut i128),
) {
    for_each_value(table, steps, |shape, data| {
        data.unpack();
        if let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data) {
            visitor(int, value);
        }
    });
}

/// Replaces each literal that equals `from` by `to`, wherever that fits. Both are values of `form`.
pub(crate) fn replace_equal(table: &Table, script: &mut Script, form: &Form, from: &Data, to: &Data) {
    if let (Form::Int(_), &Data::Int(from), &Data::Int(to)) = (form, from, to) {
        return replace_integer(table, script, from, to);
    }
    // The visit goes on into each replacement, so it would never end if `to` held `from`.
    let mut holds_original = false;
    to.visit(&mut |part| holds_original |= part == from);
    if holds_original {
        return;
    }
    for_each_value(table, &mut script.steps, |shape, data| {
        if also_fits(form, shape.resolved()) && data == from {
            *data = to.clone();
        }
    });
}

fn replace_integer(table: &Table, script: &mut Script, from: i128, to: i128) {
    for_each_value(table, &mut script.steps, |shape, data| {
        if matches!(data, Data::Bytes(bytes) if u8::try_from(from).is_ok_and(|byte| bytes.contains(&byte))) {
            data.unpack();
        }
        if let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data)
            && *value == from
            && int.contains(to)
        {
            *value = to;
        }
    });
}

/// Whether a value that fits `own` may stand in a place of the form `other`.
fn also_fits(own: &Form, other: &Form) -> bool {
    match (own, other) {
        (Form::Char(own), Form::Char(other)) | (Form::Text(own), Form::Text(other)) => own == other,
        (Form::Float(own), Form::Float(other)) => own.single == other.single && own.range == other.range,
        (Form::List { item: own_item, min: own_min, max: own_max }, Form::List { item, min, max }) => {
            let same_integers =
                matches!((&own_item.form, &item.form), (Form::Int(own), Form::Int(int)) if own == int);
            same_integers && own_min >= min && own_max <= max
        }
        (Form::Bool | Form::Operand(_), _) => false,
        _ => std::ptr::eq(own, other),
    }
}

/// Subtracts one from each position in the steps from `start` on.
pub(crate) fn lower_positions(table: &Table, script: &mut Script, start: usize) {
    for_each_value(table, &mut script.steps[start..], |shape, data| {
        if let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data)
            && int.is_index()
            && int.contains(*value - 1)
        {
            *value -= 1;
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;

    #[test]
    fn a_list_stands_only_where_all_its_lengths_may() {
        let any_length = Vec::<u8>::shape().form;
        let at_most_four = Form::List { item: Box::new(u8::shape()), min: 0, max: 4 };
        assert!(also_fits(&at_most_four, &any_length));
        assert!(!also_fits(&any_length, &at_most_four));
        assert!(!also_fits(&at_most_four, &<[u8; 4]>::shape().form));
    }
}
