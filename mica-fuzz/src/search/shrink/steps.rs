//! The passes that remove steps.

use super::Shrinker;
use crate::model::Data;
use crate::program::edit;
use crate::search::tuning::shrinking::{MOST_BYPASSES, MOST_CALLS_FOR_PAIRS};

/// Removes all the steps that the last one does not depend on.
pub fn prune(shrinker: &mut Shrinker<'_>) {
    shrinker.try_edit(edit::prune);
}

/// Removes runs of steps, as delta debugging does: first half of the script at a time, and at last single steps.
pub fn remove_runs(shrinker: &mut Shrinker<'_>) {
    let mut length = shrinker.step_count().div_ceil(2);
    while length > 0 {
        // Short runs are tried at every position.
        let advance = if length > 2 { length } else { 1 };
        let mut start = 0;
        while start + length <= shrinker.step_count() {
            if !remove_run(shrinker, start, length) {
                start += advance;
            }
        }
        length = if length == 3 { 2 } else { length / 2 };
    }
}

fn remove_run(shrinker: &mut Shrinker<'_>, start: usize, length: usize) -> bool {
    let mut bypasses = 1;
    if length == 1 {
        bypasses = shrinker.best.steps[start].operands().len().clamp(1, MOST_BYPASSES);
    }
    for bypass in 0..bypasses {
        if shrinker.try_edit(|table, script| edit::remove(table, script, start..start + length, bypass)) {
            return true;
        }
    }
    false
}

/// What becomes of the positions in the steps after a removed call.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LaterPositions {
    /// They fall by one, for when the removed call had put an item before them.
    Lowered,
    Kept,
}

/// Removes two calls that only go together, as from two values that must stay of one length. Also removes a
/// single call and lowers the later positions.
pub fn remove_pairs(shrinker: &mut Shrinker<'_>) {
    if shrinker.size.calls > MOST_CALLS_FOR_PAIRS {
        return;
    }
    for first in (0..shrinker.step_count()).rev() {
        for second in (first..shrinker.step_count()).rev() {
            remove_pair(shrinker, first, second, LaterPositions::Lowered);
            if first != second {
                remove_pair(shrinker, first, second, LaterPositions::Kept);
            }
        }
    }
}

fn remove_pair(shrinker: &mut Shrinker<'_>, first: usize, second: usize, positions: LaterPositions) {
    let is_single_call = shrinker.best.steps.get(second).is_some_and(|step| step.iterations == 1);
    if !is_single_call {
        return;
    }
    shrinker.try_edit(|table, script| {
        if positions == LaterPositions::Lowered {
            edit::lower_positions(table, script, second + 1);
        }
        edit::remove(table, script, second..second + 1, 0);
        if first < second && first < script.steps.len() {
            edit::remove(table, script, first..first + 1, 0);
        }
    });
}

/// Makes one call of two, for when only the sum of their numbers matters, as in `skip(2)` and `skip(3)`.
pub fn add_up_pairs(shrinker: &mut Shrinker<'_>) {
    if shrinker.size.calls > MOST_CALLS_FOR_PAIRS {
        return;
    }
    for first in (0..shrinker.step_count()).rev() {
        let steps = &shrinker.best.steps;
        let Some(step) = steps.get(first) else { continue };
        let has_addend = step.args.iter().any(|arg| matches!(arg, Data::Int(number) if *number != 0));
        let next_alike = (first + 1..steps.len()).find(|&later| steps[later].method == step.method);
        if has_addend && let Some(second) = next_alike {
            shrinker.try_edit(|table, script| edit::add_up(table, script, first, second));
        }
    }
}
