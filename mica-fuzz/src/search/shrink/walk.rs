//! The shrinker's last resort, a random walk.
//!
//! From some small scripts no single edit leads to a smaller one that fails. The walk moves among failing scripts
//! of about the same length, in search of one from which a call can be removed.

use super::Shrinker;
use crate::model::Table;
use crate::program::{Script, edit};
use crate::search::mutate::Mutator;
use crate::search::rng::Rng;
use crate::search::tuning::mutation::BYPASS_OPERANDS;
use crate::search::tuning::shrinking as tuning;

/// Returns whether the walk has found a failing script with fewer calls than the best.
pub fn find_fewer_calls(shrinker: &mut Shrinker<'_>) -> bool {
    let table = shrinker.table;
    let calls = shrinker.size.calls;
    if !tuning::WALK_CALLS.contains(&calls) {
        return false;
    }
    let mut rng = Rng::new(calls as u64);
    let mut mutator = Mutator::new(table);
    let last_attempt = tuning::MOST_ATTEMPTS.min(shrinker.attempts + attempts_for(calls));
    let mut current = shrinker.best.clone();
    edit::unroll(table, &mut current);
    while shrinker.attempts < last_attempt {
        let candidate = neighbour(table, &current, &mut mutator, &mut rng);
        if candidate.calls() > calls + tuning::WALK_TESTED_EXCESS {
            shrinker.attempts += 1;
            continue;
        }
        let Some(failing) = shrinker.test(candidate) else { continue };
        let failing = without_needless_steps(shrinker, failing, &mut rng);
        if failing.calls() < calls {
            return shrinker.keep_if_smaller(failing);
        }
        if failing.calls() <= calls + tuning::WALK_ACCEPTED_EXCESS {
            current = failing;
        }
    }
    false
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
