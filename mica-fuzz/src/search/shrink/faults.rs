//! The pass that removes a fault, or makes it strike sooner.

use super::Shrinker;
use crate::model::Fault;
use crate::program::edit;
use crate::search::tuning::shrinking::MOST_CALLS_FOR_PAIRS;

pub fn simplify(shrinker: &mut Shrinker<'_>) {
    if shrinker.best.first_fault().is_some() {
        shrinker.try_edit(|_, script| script.remove_faults());
    }
    while lower_once(shrinker) {}
}

fn lower_once(shrinker: &mut Shrinker<'_>) -> bool {
    let Some((step, fault)) = shrinker.best.first_fault() else { return false };
    let at = usize::from(step.label);
    let sign = fault.number.signum();
    let with_number = |number| fault.cause.numbers().contains(&number).then_some(Fault { number, ..fault });
    let one_less = fault.number - sign;
    for lower in [sign, fault.number / 2, one_less].into_iter().filter_map(with_number) {
        if shrinker.try_edit(|_, script| script.steps[at].fault = Some(lower)) {
            return true;
        }
    }
    // A panic at the last element must come one call sooner once an element is gone.
    let Some(sooner) = with_number(one_less).filter(|_| shrinker.size.calls <= MOST_CALLS_FOR_PAIRS) else {
        return false;
    };
    (0..at).any(|earlier| {
        shrinker.try_edit(|table, script| {
            script.steps[at].fault = Some(sooner);
            edit::remove(table, script, earlier..earlier + 1, 0);
        })
    })
}
