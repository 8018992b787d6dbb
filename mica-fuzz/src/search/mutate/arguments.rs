//! The mutations that change one argument, or one part of it.

use super::Mutator;
use crate::model::{Data, Form, Var};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};
use crate::search::generate::pooled_shapes;
use crate::search::simplify::simpler;
use crate::search::tuning::mutation as tuning;

/// Draws some data anew. A key may become an earlier one, a list may gain or lose an item instead, and an integer may move to a neighbour.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn redraw(mutator: &mut Mutator, script: &mut Script) {
    let Some(site) = mutator.choose_site(script, |form, _| !matches!(form, Form::Operand(_))) else { return };
    mutator.resume(script, site.step);
    let method = &mutator.table.methods[script.steps[site.step].method];
    // Among scalar arguments, the position of the node is that of the argument. Elsewhere any pool will do.
    let pool = pooled_shapes(method).nth(site.node).map_or(0, |(pool, _)| pool);
    let Some((shape, data)) = edit::at(mutator.table, script, site) else { return };

    let rng = &mut mutator.rng;
    let values = &mut mutator.generator.builder.values;
    if data.item_count() > 0
        && rng.percent(tuning::TO_EARLIER_KEY)
        && let Some(key) = values.earlier_key(shape, pool, 0)
    {
        *data = key;
        return mutator.finish(script, Leftover::Structure);
    }
    // The bytes of a packed list are no sites of their own, so one of them is drawn anew here.
    let redraws_byte = matches!(data, Data::Bytes(bytes) if rng.below(bytes.len() + 1) > 0);
    data.unpack();
    match (shape.resolved(), &mut *data) {
        (Form::List { item, max, .. }, Data::List(items))
            if items.len() < *max && rng.percent(tuning::INSERT_ITEM) =>
        {
            let at = rng.between(0, items.len());
            items.insert(at, values.draw(item, pool));
        }
        (Form::List { min, .. }, Data::List(items))
            if items.len() > *min && rng.percent(tuning::REMOVE_ITEM) =>
        {
            items.remove(rng.below(items.len()));
        }
        (Form::List { item, .. }, Data::List(items)) if redraws_byte => {
            let at = rng.below(items.len());
            items[at] = values.draw(item, pool);
        }
        (Form::Int(int), Data::Int(value)) if rng.percent(tuning::TO_NEIGHBOUR) => {
            *value = int.wrap(value.wrapping_add(rng.pick(&tuning::NEIGHBOUR_OFFSETS)));
        }
        (_, data) => *data = values.draw(shape, pool),
    }
    let leftover = Leftover::after_writing(shape, data);
    mutator.finish(script, leftover);
}

/// Gives one operand any earlier variable. If that variable does not fit, `repair` takes the newest that does.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn rewire(mutator: &mut Mutator, script: &mut Script) {
    let Some(site) = mutator.choose_site(script, |_, data| matches!(data, Data::Var(_))) else { return };
    let mut earlier_vars = Vec::new();
    for step in script.steps[..site.step].iter().filter(|step| step.defines()) {
        let slots = mutator.table.methods[step.method].result.slots.len();
        earlier_vars.extend((0..slots).map(|slot| Var { step: step.label, slot: slot as u8 }));
    }
    if let Some(&var) = mutator.rng.choose(&earlier_vars) {
        edit::set(mutator.table, script, site, Data::Var(var));
        mutator.finish(script, Leftover::Structure);
    }
}

/// Replaces the data at `site` by something simpler.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn simplify(mutator: &mut Mutator, script: &mut Script, site: Site) {
    let Some((shape, data)) = edit::at(mutator.table, script, site) else { return };
    let options: Vec<Data> = simpler(shape, data).take(tuning::REDUCTIONS).collect();
    if let Some(option) = mutator.rng.choose(&options) {
        *data = option.clone();
        mutator.finish(script, Leftover::after_writing(shape, option));
    }
}
