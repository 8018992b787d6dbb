//! The passes that merge lists, move items between them, and keep positions in step with them. A text counts as a
//! list of characters.

use std::ops::Range;

use super::Shrinker;
use super::sequence::{
    Sequence, for_each_sequence, from_items, is_literal, is_sequence, items_of, rewrite, try_rewrite,
};
use crate::model::{Data, Form, Shape, Table};
use crate::program::{Script, edit};
use crate::search::simplify::towards;
use crate::search::tuning::shrinking::{MOST_CALLS_FOR_PAIRS, MOVE_PARTNERS, SHORT_SEQUENCE};

/// Makes one item of neighbours in a list: lists are joined, and integers are added up.
pub fn merge_neighbours(shrinker: &mut Shrinker<'_>) {
    for_each_sequence(shrinker, |shrinker, all, at| merge_within(shrinker, &all[at]));
}

fn merge_within(shrinker: &mut Shrinker<'_>, outer: &Sequence) -> bool {
    let Form::List { item, .. } = outer.shape.resolved() else { return false };
    let length = outer.items.len();
    if length < 2 {
        return false;
    }
    // In a long list, the pairs are many and mostly alike.
    let pair_count = if length <= SHORT_SEQUENCE { length - 1 } else { 1 };
    let pairs = (0..pair_count).map(|first| first..first + 2);
    for run in std::iter::once(0..length).chain(pairs) {
        let Some(merged) = merged(item, &outer.items[run.clone()]) else { continue };
        let mut items = outer.items.clone();
        items.splice(run, [merged]);
        if try_rewrite(shrinker, vec![(outer, items)]) {
            return true;
        }
    }
    false
}

/// The one value of `shape` that stands for all of `parts`, if there is one.
fn merged(shape: &Shape, parts: &[Data]) -> Option<Data> {
    match shape.resolved() {
        Form::Int(int) => Some(Data::Int(int.wrap(parts.iter().map(Data::int).fold(0, i128::wrapping_add)))),
        _ if is_sequence(shape) => from_items(shape, parts.iter().flat_map(items_of).collect()),
        _ => None,
    }
}

/// Moves the items of each list to the next ones of its kind, which may leave a call with nothing to do.
pub fn move_items(shrinker: &mut Shrinker<'_>) {
    for_each_sequence(shrinker, |shrinker, all, at| {
        let first = &all[at];
        let mut partners = all[at + 1..].iter().filter(|later| later.is_like(first)).take(MOVE_PARTNERS);
        partners.any(|second| join_calls(shrinker, first, second) || move_tail(shrinker, first, second))
    });
}

/// Gives one of two calls the items of both, and removes the other.
fn join_calls(shrinker: &mut Shrinker<'_>, first: &Sequence, second: &Sequence) -> bool {
    if first.site.step == second.site.step || first.items.is_empty() || second.items.is_empty() {
        return false;
    }
    let joined = [&first.items[..], &second.items].concat();
    try_in_place_of_step(shrinker, second, joined.clone(), first.site.step)
        || try_in_place_of_step(shrinker, first, joined, second.site.step)
}

/// Moves as many items as it can from the end of `first` to the start of `second`.
fn move_tail(shrinker: &mut Shrinker<'_>, first: &Sequence, second: &Sequence) -> bool {
    let Some(all_but_one) = first.items.len().checked_sub(1) else { return false };
    // An edit that is kept moves the sites, so each try starts from the script that they belong to.
    let start = shrinker.best.clone();
    let mut try_keeping = |kept: usize| {
        let (head, tail) = first.items.split_at(kept);
        let changes = vec![(first, head.to_vec()), (second, [tail, &second.items].concat())];
        shrinker.try_edit(|table, script| {
            script.clone_from(&start);
            rewrite(table, script, changes);
        })
    };
    if try_keeping(0) {
        return true;
    }
    // If one item cannot move, it is unlikely that several can.
    if !try_keeping(all_but_one) {
        return false;
    }
    for kept in towards(0, all_but_one as i128, false) {
        if try_keeping(kept as usize) {
            break;
        }
    }
    true
}

/// Turns the arguments of a call into one more item of a list, as when `push(3)` follows `extend([1, 2])`.
pub fn absorb_calls(shrinker: &mut Shrinker<'_>) {
    if shrinker.size.calls > MOST_CALLS_FOR_PAIRS {
        return;
    }
    for_each_sequence(shrinker, |shrinker, all, at| {
        let list = &all[at];
        // The nearest calls go first, so that the items keep their order.
        let mut others = (list.site.step + 1..shrinker.step_count()).chain((0..list.site.step).rev());
        others.any(|step| absorb_call(shrinker, list, step))
    });
}

fn absorb_call(shrinker: &mut Shrinker<'_>, list: &Sequence, at: usize) -> bool {
    let step = &shrinker.best.steps[at];
    let method = &shrinker.table.methods[step.method];
    if !method.builds() && !shrinker.best.mutators.contains(step.method) {
        return false;
    }
    let inputs = step.args[..method.input_count].iter();
    let literals: Vec<Data> = inputs.filter(|arg| is_literal(arg)).cloned().collect();
    let item = match &literals[..] {
        [] => return false,
        [only] => only.clone(),
        _ => Data::List(literals),
    };
    let mut items = list.items.clone();
    items.insert(if at < list.site.step { 0 } else { items.len() }, item);
    try_in_place_of_step(shrinker, list, items, at)
}

/// Tries the best script with `items` in `list`, and without the step at `step`.
fn try_in_place_of_step(shrinker: &mut Shrinker<'_>, list: &Sequence, items: Vec<Data>, step: usize) -> bool {
    shrinker.try_edit(|table, script| {
        if rewrite(table, script, vec![(list, items)]) {
            edit::remove(table, script, step..step + 1, 0);
        }
    })
}

/// Which numbers are taken for positions in a list, or for its length.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Positions {
    /// Those of type `usize` outside the list.
    Indexes,
    AllOutside,
    /// The list's own items too, as in a table of links or after a length prefix.
    All,
}

/// Takes items out of each list, and lowers the numbers that point past them so that they point where they did.
pub fn remove_with_positions(shrinker: &mut Shrinker<'_>) {
    for_each_sequence(shrinker, |shrinker, all, at| {
        let list = &all[at];
        let holds_numbers =
            list.items.len() <= SHORT_SEQUENCE && !matches!(list.shape.resolved(), Form::Text(_));
        for run in list.runs() {
            for positions in [Positions::Indexes, Positions::AllOutside, Positions::All] {
                let applies = positions != Positions::All || holds_numbers;
                if applies
                    && shrinker.try_edit(|table, script| remove_run(table, script, list, &run, positions))
                {
                    return true;
                }
            }
        }
        false
    });
}

/// Leaves `script` as it is if no number would change, since another pass tries that.
fn remove_run(table: &Table, script: &mut Script, list: &Sequence, run: &Range<usize>, positions: Positions) {
    let start = list.position_of(run.start) as i128;
    let removed = list.position_of(run.end) as i128 - start;
    // A position just out of bounds stays so.
    let highest = list.position_of(list.items.len()) as i128 + 1;

    let mut lowered = script.clone();
    edit::for_each_integer(table, &mut lowered.steps, |int, value| {
        let is_position = int.is_index() || positions != Positions::Indexes;
        if is_position && (start + 1..=highest).contains(value) {
            let lower = start.max(*value - removed);
            if int.contains(lower) {
                *value = lower;
            }
        }
    });
    let Some((_, data)) = edit::at(table, &mut lowered, list.site) else { return };
    if positions != Positions::All
        && let Some((_, original)) = edit::at(table, script, list.site)
    {
        data.clone_from(original);
    }
    let mut items = items_of(data);
    items.drain(run.clone());
    if lowered != *script && rewrite(table, &mut lowered, vec![(list, items)]) {
        *script = lowered;
    }
}
