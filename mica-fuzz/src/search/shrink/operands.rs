//! The passes that give calls simpler operands, so that the steps which built the old ones can go.

use super::Shrinker;
use crate::model::{Data, Var};
use crate::program::Step;
use crate::program::edit::{self, Leftover, Site};
use crate::search::tuning::shrinking::MOST_SOURCES;

/// Gives each result that replaces an operand a variable of its own, so that [`rewire`] can choose among them.
pub fn bind_all_results(shrinker: &mut Shrinker<'_>) {
    shrinker.try_edit(|table, script| edit::bind_result(table, script, 0..script.steps.len()));
}

/// Tries each earlier variable for each operand, and drops what is then unused.
pub fn rewire(shrinker: &mut Shrinker<'_>) {
    for step in (0..shrinker.step_count()).rev() {
        if step < shrinker.step_count() {
            shrinker.try_edit(|table, script| edit::bind_result(table, script, step..step + 1));
        }
        if step < shrinker.step_count() {
            let is_operand = |_: &_, data: &Data| matches!(data, Data::Var(_));
            for site in edit::sites(shrinker.table, &shrinker.best, step, is_operand) {
                rewire_operand(shrinker, site);
            }
        }
    }
}

fn rewire_operand(shrinker: &mut Shrinker<'_>, site: Site) {
    let methods = &shrinker.table.methods;
    let earlier = shrinker.best.steps.iter().take(site.step);
    let defining = earlier.filter(|step| step.defines() && !methods[step.method].result.slots.is_empty());
    let sources: Vec<Var> =
        defining.map(|step| Var { step: step.label, slot: 0 }).take(MOST_SOURCES).collect();
    for source in sources {
        let is_smaller = shrinker.try_edit(|table, script| {
            // After another operand of this step was rewired, the site may hold something else.
            if let Some((_, Data::Var(var))) = edit::at(table, script, site) {
                *var = source;
            }
            edit::finish(table, script, Leftover::Structure);
            edit::prune(table, script);
        });
        if is_smaller {
            return;
        }
    }
}

/// Tries a constructor with no argument in place of each call that makes a value.
pub fn use_empty_constructors(shrinker: &mut Shrinker<'_>) {
    let methods = &shrinker.table.methods;
    for (index, constructor) in methods.iter().enumerate() {
        if !constructor.ownership.operands.is_empty() || !constructor.builds() {
            continue;
        }
        for at in (0..shrinker.step_count()).rev() {
            let Some(step) = shrinker.best.steps.get(at) else { continue };
            let defines_the_same =
                step.defines() && methods[step.method].result.slots == constructor.result.slots;
            if defines_the_same && !step.args.is_empty() {
                let replacement = Step::new(step.label, index, Vec::new());
                shrinker.try_edit(|table, script| edit::replace_and_prune(table, script, replacement));
            }
        }
    }
}

/// Tries each other method that makes one handle in place of a call that returns such handles. A handle that is
/// made needs no earlier call to put it there, as one that is looked up does.
pub fn use_other_makers(shrinker: &mut Shrinker<'_>) {
    let methods = &shrinker.table.methods;
    for (index, maker) in methods.iter().enumerate() {
        if !maker.result.can_be_listed || maker.info.weight == 0 {
            continue;
        }
        for at in (0..shrinker.step_count()).rev() {
            let Some(step) = shrinker.best.steps.get(at) else { continue };
            if step.method == index || methods[step.method].result.slots.first() != maker.result.slots.first()
            {
                continue;
            }
            let mut replacement = Step { method: index, args: maker.simplest_args(), ..step.clone() };
            let mut operands = step.operands().into_iter();
            edit::redirect(std::slice::from_mut(&mut replacement), |var| operands.next().unwrap_or(var));
            shrinker.try_edit(|table, script| {
                script.steps[at] = replacement;
                edit::finish(table, script, Leftover::Structure);
            });
        }
    }
}
