//! The passes that shorten, merge, make and write out loops.

use super::size::Size;
use super::{Shrinker, steps};
use crate::program::edit::{self, Cut};
use crate::search::simplify::towards;

/// Takes iterations from each loop, in each of the ways that there are.
pub fn shorten(shrinker: &mut Shrinker<'_>) {
    for start in 0..shrinker.step_count() {
        for cut in [Cut::End, Cut::Front, Cut::Shifting, Cut::Scaling] {
            while shorten_once(shrinker, start, cut) {}
        }
    }
}

fn shorten_once(shrinker: &mut Shrinker<'_>, start: usize, cut: Cut) -> bool {
    let Some(iterations) = loop_at(shrinker, start) else { return false };
    for fewer in fewer_than(iterations) {
        if shrinker.try_edit(|table, script| edit::shorten_loop(table, script, start, fewer, cut)) {
            return true;
        }
    }
    false
}

/// Merges other steps into each loop, shortens loops in pairs, and turns runs of like calls into loops.
pub fn merge_and_roll(shrinker: &mut Shrinker<'_>) {
    for first in 0..shrinker.step_count() {
        for other in (0..shrinker.step_count()).rev() {
            if other == first || absorb(shrinker, first, other) {
                continue;
            }
            if first < other {
                while shorten_both(shrinker, first, other) {}
            }
        }
        for stride_step in [0, 1] {
            shrinker.try_edit(|table, script| edit::roll(table, script, first, stride_step));
        }
    }
}

/// Removes the step at `other`, if that is a loop or calls the same method, and adds its iterations to the loop
/// at `start`.
fn absorb(shrinker: &mut Shrinker<'_>, start: usize, other: usize) -> bool {
    let Some(iterations) = loop_at(shrinker, start) else { return false };
    let Some(absorbed) = shrinker.best.steps.get(other) else { return false };
    if absorbed.iterations == 1 && absorbed.method != shrinker.best.steps[start].method {
        return false;
    }
    let total = iterations + absorbed.iterations;
    shrinker.try_edit(|table, script| {
        edit::set_iterations(table, script, start, total);
        edit::remove(table, script, other..other + 1, 0);
    })
}

/// Takes the same number of iterations from two loops, such as one that fills and one that drains.
fn shorten_both(shrinker: &mut Shrinker<'_>, first: usize, second: usize) -> bool {
    let Some(first_iterations) = loop_at(shrinker, first) else { return false };
    let Some(second_iterations) = loop_at(shrinker, second) else { return false };
    let shorter = first_iterations.min(second_iterations);
    for fewer in fewer_than(shorter) {
        let lost = shorter - fewer;
        let is_smaller = shrinker.try_edit(|table, script| {
            edit::set_iterations(table, script, second, second_iterations - lost);
            edit::set_iterations(table, script, first, first_iterations - lost);
        });
        if is_smaller {
            return true;
        }
    }
    false
}

/// Writes out the short loops, so that their calls can be removed one by one. Goes back to the loops if the
/// outcome is no better.
pub fn unroll_and_remove(shrinker: &mut Shrinker<'_>) {
    let mut unrolled = shrinker.best.clone();
    edit::unroll(shrinker.table, &mut unrolled);
    if unrolled == shrinker.best {
        return;
    }
    let Some(failing) = shrinker.test(unrolled) else { return };
    let rolled_size = std::mem::replace(&mut shrinker.size, Size::of(shrinker.table, &failing));
    let rolled = std::mem::replace(&mut shrinker.best, failing);
    steps::remove_runs(shrinker);
    if shrinker.size > rolled_size {
        shrinker.best = rolled;
        shrinker.size = rolled_size;
    }
}

/// The iterations of the loop that starts at `start`, if one does.
fn loop_at(shrinker: &Shrinker<'_>, start: usize) -> Option<u32> {
    let step = shrinker.best.steps.get(start)?;
    if step.iterations > 1 && !step.joined { Some(step.iterations) } else { None }
}

/// The counts to try in place of `iterations`, in ascending order.
fn fewer_than(iterations: u32) -> impl Iterator<Item = u32> {
    towards(1, iterations.into(), false).into_iter().map(|fewer| fewer as u32)
}
