//! The shrinker's last resort, a random walk.
//!
//! From some small scripts no single edit leads to a smaller one that fails. The walk moves among failing scripts
//! of about the same length, in search of one from which a call can be removed.

use super::Shrinker;
use crate::model::{Form, Method, Shape, Table};
use crate::program::Script;
use crate::program::edit::{self, Leftover};
use crate::search::mutate::Mutator;
use crate::search::rng::Rng;
use crate::search::tuning::mutation::BYPASS_OPERANDS;
use crate::search::tuning::shrinking as tuning;

/// Looks for a failing script with fewer calls than the best, and stops at the first.
pub fn find_fewer_calls(shrinker: &mut Shrinker<'_>) {
    let table = shrinker.table;
    let calls = shrinker.size.calls;
    if !tuning::WALK_CALLS.contains(&calls) {
        return;
    }
    let mut rng = Rng::new(calls as u64);
    let mut mutator = Mutator::new(table);
    let mut current = shrinker.best.clone();
    edit::unroll(table, &mut current);
    if !has_room_to_move(shrinker, &current, &mut mutator) {
        return;
    }
    let attempts = attempts_for(calls);
    for _ in 0..attempts {
        if shrinker.counts.runs + shrinker.counts.cached >= attempts || must_stop(shrinker) {
            return;
        }
        let candidate = neighbour(table, &current, &mut mutator, &mut rng);
        if candidate.calls() > calls + tuning::WALK_TESTED_EXCESS {
            continue;
        }
        let Some(failing) = shrinker.test(candidate) else { continue };
        let failing = without_needless_steps(shrinker, failing, &mut rng);
        if failing.calls() < calls {
            shrinker.keep_if_smaller(failing);
            return;
        }
        if failing.calls() <= calls + tuning::WALK_ACCEPTED_EXCESS {
            current = failing;
        }
    }
}

fn must_stop(shrinker: &Shrinker<'_>) -> bool {
    shrinker.is_spent() || shrinker.test.is_slow()
}

/// Whether a walk from `start` could get anywhere. Many bugs need just these calls in just this order, and then
/// thousands of runs would only vary the arguments. So a few runs first look for a script with other calls.
fn has_room_to_move(shrinker: &mut Shrinker<'_>, start: &Script, mutator: &mut Mutator) -> bool {
    let table = shrinker.table;
    // Values that are combined, or filled from lists, can be built in many ways that are several edits apart.
    let combines_values = start.steps.iter().any(|step| step.operands().len() > 1);
    if combines_values || table.methods.iter().any(fills_from_list) {
        return true;
    }
    let mut rng = Rng::new(0);
    let swaps = (1..start.steps.len()).map(|second| with_swapped_steps(table, start, second));
    let neighbours = (0..*tuning::WALK_ATTEMPTS.start()).map(|_| neighbour(table, start, mutator, &mut rng));
    let last_run = shrinker.runs + tuning::SCOUTING_RUNS;
    for candidate in swaps.chain(neighbours) {
        if shrinker.runs >= last_run || must_stop(shrinker) {
            break;
        }
        if has_other_calls(&candidate, start)
            && let Some(failing) = shrinker.test(candidate)
            && has_other_calls(&failing, start)
        {
            return true;
        }
    }
    false
}

fn fills_from_list(method: &Method) -> bool {
    method.builds() && method.shapes().take(method.input_count).any(holds_list)
}

/// A list of bytes does not count, since it is mostly one key or one value.
fn holds_list(shape: &Shape) -> bool {
    let is_list = matches!(shape.form, Form::List { .. }) && !shape.form.is_byte_string();
    is_list || shape.children().into_iter().any(holds_list)
}

/// Whether `script` makes no more calls than `start`, and differs from it in more than arguments.
fn has_other_calls(script: &Script, start: &Script) -> bool {
    let methods = |script: &Script| Vec::from_iter(script.steps.iter().map(|step| step.method));
    script.calls() <= start.calls() && methods(script) != methods(start)
}

fn with_swapped_steps(table: &Table, script: &Script, second: usize) -> Script {
    let mut swapped = script.clone();
    swapped.steps.swap(second - 1, second);
    edit::finish(table, &mut swapped, Leftover::Structure);
    swapped
}

/// The attempts of one walk. They grow steeply with the calls, as the number of neighbours does.
fn attempts_for(calls: usize) -> usize {
    (calls.pow(5) / 4).clamp(*tuning::WALK_ATTEMPTS.start(), *tuning::WALK_ATTEMPTS.end())
}

fn neighbour(table: &Table, script: &Script, mutator: &mut Mutator, rng: &mut Rng) -> Script {
    let mut neighbour = script.clone();
    if rng.percent(tuning::WALK_REMOVES_CALL) {
        let at = rng.below(neighbour.steps.len());
        edit::remove(table, &mut neighbour, at..at + 1, rng.below(BYPASS_OPERANDS));
    }
    for _ in 0..rng.within(tuning::WALK_MUTATIONS) {
        mutator.mutate_slightly(&mut neighbour, rng.word());
    }
    neighbour
}

/// Prunes `failing`, and then removes each step that it still fails without, from last to first.
fn without_needless_steps(shrinker: &mut Shrinker<'_>, mut failing: Script, rng: &mut Rng) -> Script {
    for at in (0..=failing.steps.len()).rev() {
        let mut candidate = failing.clone();
        if at < candidate.steps.len() {
            edit::remove(shrinker.table, &mut candidate, at..at + 1, rng.below(BYPASS_OPERANDS));
        } else {
            edit::prune(shrinker.table, &mut candidate);
        }
        if candidate.calls() < failing.calls()
            && let Some(shorter) = shrinker.test(candidate)
            && shorter.calls() < failing.calls()
        {
            failing = shorter;
        }
    }
    failing
}
