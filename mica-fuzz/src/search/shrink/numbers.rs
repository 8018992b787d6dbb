//! The passes that move numbers together, for when no one of them can fall alone.

use super::Shrinker;
use crate::model::IntForm;
use crate::program::Script;
use crate::program::edit::{self, Leftover};
use crate::search::simplify::towards;
use crate::search::tuning::shrinking::{MOST_FALLS, MOST_NUMBERS, MOST_VALUES_FOR_PAIRS, SUM_PARTNERS};

/// A literal integer of a script.
#[derive(Clone, Copy)]
struct Number {
    int: IntForm,
    value: i128,
}

impl Number {
    /// How far it is above the simplest number of its type. It is negative for a number below that.
    fn excess(self) -> i128 {
        self.value.wrapping_sub(self.int.simplest())
    }

    /// The values that show most cheaply whether it can fall at all. Two steps keep its parity, and dropping its
    /// highest bit keeps any alignment.
    fn first_targets(self) -> Vec<i128> {
        let distance = self.excess().unsigned_abs();
        let highest_bit = 1 << distance.max(1).ilog2();
        let falls = [distance, highest_bit, 2, 1].into_iter().filter(|&fall| fall <= distance);
        falls
            .map(|fall| self.value.wrapping_sub((fall as i128).wrapping_mul(self.excess().signum())))
            .collect()
    }
}

/// The integers of the best script, or none if so many are left to simplify that their pairs would cost too much.
fn numbers(shrinker: &mut Shrinker<'_>) -> Vec<Number> {
    let mut numbers = Vec::new();
    edit::for_each_integer(shrinker.table, &mut shrinker.best.steps, |&int, &mut value| {
        numbers.push(Number { int, value });
    });
    if numbers.iter().filter(|number| number.excess() != 0).count() > MOST_NUMBERS {
        numbers.clear();
    }
    numbers
}

/// Lowers all numbers by one amount, and then each two values, wherever they occur.
pub fn keep_difference(shrinker: &mut Shrinker<'_>) {
    let values = distinct_values(shrinker);
    if values.len() > 2 {
        shift(shrinker, &values);
    }
    let mut values = distinct_values(shrinker);
    for first in 0..values.len() {
        for second in first + 1..values.len() {
            // Among many values, only neighbours are paired.
            let is_tried = values.len() <= MOST_VALUES_FOR_PAIRS || second == first + 1;
            if is_tried && second < values.len() && shift(shrinker, &[values[first], values[second]]) {
                values = distinct_values(shrinker);
            }
        }
    }
}

/// One number for each value that could be simpler, nearest to its simplest first.
fn distinct_values(shrinker: &mut Shrinker<'_>) -> Vec<Number> {
    let mut values = numbers(shrinker);
    values.retain(|number| number.excess() != 0);
    values.sort_by_key(|number| number.value);
    values.dedup_by_key(|number| number.value);
    values.sort_by_key(|number| number.excess().unsigned_abs());
    values
}

/// Lowers the first of `group` as far as it will go, and the others by as much.
fn shift(shrinker: &mut Shrinker<'_>, group: &[Number]) -> bool {
    let leader = group[0];
    descend(shrinker, leader, leader.first_targets(), |target, _, number| {
        if group.iter().any(|member| member.value == number.value) {
            number.value.wrapping_sub(leader.value.wrapping_sub(target))
        } else {
            number.value
        }
    })
}

/// Lowers each number, and adds what it has lost to a number of its type nearby.
pub fn keep_sum(shrinker: &mut Shrinker<'_>) {
    let mut all = numbers(shrinker);
    for giver in 0..all.len() {
        for taker in takers(&all, giver) {
            if transfer(shrinker, &all, giver, taker) {
                all = numbers(shrinker);
            }
        }
    }
}

/// The positions of the nearest numbers of the giver's type, the later ones first.
fn takers(all: &[Number], giver: usize) -> Vec<usize> {
    let Some(given) = all.get(giver).filter(|number| number.excess() != 0) else { return Vec::new() };
    let has_same_type = |at: &usize| all[*at].int.name == given.int.name;
    let later = (giver + 1..all.len()).filter(has_same_type).take(SUM_PARTNERS);
    let earlier = (0..giver).rev().filter(has_same_type).take(SUM_PARTNERS);
    later.chain(earlier).collect()
}

fn transfer(shrinker: &mut Shrinker<'_>, all: &[Number], giver: usize, taker: usize) -> bool {
    let (Some(&given), Some(&taking)) = (all.get(giver), all.get(taker)) else { return false };
    if given.excess() == 0 {
        return false;
    }
    let sum = given.value.wrapping_add(taking.value);
    let mut targets = given.first_targets();
    // The taker may have room for only a part.
    let limit = if given.excess() > 0 { taking.int.max } else { taking.int.min };
    targets.insert(1, sum.wrapping_sub(limit));
    descend(shrinker, given, targets, |target, position, number| {
        if position == giver {
            target
        } else if position == taker {
            number.int.wrap(sum.wrapping_sub(target))
        } else {
            number.value
        }
    })
}

/// Takes `leader` to the first of `targets` that still fails, and from there as low as it will go. Returns whether
/// it moved. `moved` is given the target, and a number with its position, and says what becomes of that number.
fn descend(
    shrinker: &mut Shrinker<'_>,
    leader: Number,
    mut targets: Vec<i128>,
    moved: impl Fn(i128, usize, Number) -> i128,
) -> bool {
    let start = shrinker.best.clone();
    let mut has_moved = false;
    for _ in 0..MOST_FALLS {
        targets.retain(|&target| leader.int.contains(target));
        let works = |&target: &i128| try_numbers(shrinker, &start, |at, number| moved(target, at, number));
        let Some(reached) = targets.into_iter().find(works) else { break };
        has_moved = true;
        targets = towards(leader.int.simplest(), reached, leader.int.signed);
    }
    has_moved
}

/// Tries `start` with each number passed through `change`, unless that takes one out of its range.
fn try_numbers(shrinker: &mut Shrinker<'_>, start: &Script, change: impl Fn(usize, Number) -> i128) -> bool {
    let mut changed = start.clone();
    let mut position = 0;
    let mut all_fit = true;
    edit::for_each_integer(shrinker.table, &mut changed.steps, |&int, value| {
        let new = change(position, Number { int, value: *value });
        position += 1;
        if int.contains(new) {
            *value = new;
        } else {
            all_fit = false;
        }
    });
    all_fit
        && shrinker.try_edit(|table, script| {
            *script = changed;
            edit::finish(table, script, Leftover::Nothing);
        })
}
