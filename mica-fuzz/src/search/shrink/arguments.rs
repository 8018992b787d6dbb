//! The passes that simplify arguments.

use super::Shrinker;
use super::sequence::is_literal;
use crate::model::{Data, Shape, Table};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};
use crate::search::simplify::simpler;
use crate::search::tuning::shrinking::{MOST_FALLS, MOST_SWAPPED_PARTS, NODES_PER_STEP};

/// Replaces the integers by 0, 1, 2 and so on, in the same order and with the same ties.
pub fn renumber(shrinker: &mut Shrinker<'_>) {
    shrinker.try_edit(|table, script| {
        let mut numbers = Vec::new();
        edit::for_each_integer(table, &mut script.steps, |_, value| numbers.push(*value));
        numbers.sort_unstable();
        numbers.dedup();
        edit::for_each_integer(table, &mut script.steps, |int, value| {
            let rank = numbers.partition_point(|number| number < value);
            *value = int.wrap(rank as i128);
        });
        edit::finish(table, script, Leftover::Nothing);
    });
}

/// Simplifies each argument, and each part of one, for as long as that succeeds.
pub fn simplify_each(shrinker: &mut Shrinker<'_>) {
    for step in 0..shrinker.step_count() {
        for node in 0..NODES_PER_STEP {
            let site = Site { step, node };
            let Some((_, data)) = edit::at(shrinker.table, &mut shrinker.best, site) else { break };
            let is_number = matches!(data, Data::Int(_) | Data::Stride(_));
            let most_falls = if is_number { MOST_FALLS } else { usize::MAX };
            for _ in 0..most_falls {
                if !simplify(shrinker, site, None) {
                    break;
                }
            }
            for byte in 0..packed_length(shrinker, site).min(NODES_PER_STEP - node) {
                while simplify(shrinker, site, Some(byte)) {}
            }
        }
    }
}

/// Swaps neighbours in a short list, a tuple or a variant, so that the simpler one comes first.
pub fn swap_parts(shrinker: &mut Shrinker<'_>) {
    for step in 0..shrinker.step_count() {
        for node in 0..NODES_PER_STEP {
            let site = Site { step, node };
            let Some((_, data)) = edit::at(shrinker.table, &mut shrinker.best, site) else { break };
            let parts = data.item_count();
            if parts <= MOST_SWAPPED_PARTS {
                for second in (1..parts).rev() {
                    swap_with_previous(shrinker, site, second);
                }
            }
        }
    }
}

fn swap_with_previous(shrinker: &mut Shrinker<'_>, site: Site, second: usize) {
    let Some((shape, data)) = edit::at(shrinker.table, &mut shrinker.best, site) else { return };
    if second >= data.item_count() || !is_literal(data) {
        return;
    }
    let mut swapped = data.clone();
    swapped.unpack();
    swapped.items_mut().swap(second - 1, second);
    swapped.pack(shape.resolved());
    // The fields of a tuple need not be of one type.
    if shape.clamp(&swapped) == swapped {
        shrinker.try_edit(|table, script| {
            edit::set(table, script, site, swapped);
            edit::finish(table, script, Leftover::Structure);
        });
    }
}

/// The length of the packed list at `site`, or 0 if any other data is there.
fn packed_length(shrinker: &mut Shrinker<'_>, site: Site) -> usize {
    match edit::at(shrinker.table, &mut shrinker.best, site) {
        Some((_, Data::Bytes(bytes))) => bytes.len(),
        _ => 0,
    }
}

/// Returns whether the data at `site`, or the item `byte` of the packed list there, has become simpler. Equal data
/// elsewhere is first changed along with it, because a key that is inserted and then looked up has to stay the same
/// in both places.
fn simplify(shrinker: &mut Shrinker<'_>, site: Site, byte: Option<usize>) -> bool {
    let Some((shape, data)) = edit::at(shrinker.table, &mut shrinker.best, site) else { return false };
    let (shape, old) = match (byte, &*data) {
        (None, _) => (shape, data.clone()),
        (Some(at), Data::Bytes(bytes)) if at < bytes.len() => (shape.child(data, at), data.item(at).clone()),
        (Some(_), _) => return false,
    };
    let has_equals = occurrences(&shrinker.best, &old) > 1;
    for new in simpler(shape, &old).filter(|new| *new != old) {
        let leftover = Leftover::after_writing(shape, &new);
        let replace_all = |table: &Table, script: &mut Script| {
            replace_everywhere(table, script, shape, &old, &new);
            edit::finish(table, script, leftover);
        };
        let replace_one = |table: &Table, script: &mut Script| {
            match (byte, edit::at(table, script, site)) {
                (Some(at), Some((_, Data::Bytes(bytes)))) => bytes[at] = new.int() as u8,
                _ => edit::set(table, script, site, new.clone()),
            }
            edit::finish(table, script, leftover);
        };
        if (has_equals && shrinker.try_edit(replace_all)) || shrinker.try_edit(replace_one) {
            return true;
        }
    }
    false
}

fn occurrences(script: &Script, wanted: &Data) -> usize {
    let mut count = 0;
    for step in &script.steps {
        step.visit(&mut |data| {
            if data == wanted {
                count += 1;
            } else if let Data::Bytes(_) = data {
                count += data.each_item().filter(|&byte| byte == wanted).count();
            }
        });
    }
    count
}

fn replace_everywhere(table: &Table, script: &mut Script, shape: &Shape, old: &Data, new: &Data) {
    match (old, new) {
        (Data::Stride(_), Data::Stride(stride)) => {
            edit::for_each_value(table, &mut script.steps, |shape, data| {
                if data == old {
                    *data = Data::Stride(Box::new(stride.reduced(shape.resolved())));
                }
            })
        }
        // Strides become constants one at a time.
        (Data::Stride(_), _) => {}
        _ => edit::replace_equal(table, script, shape.resolved(), old, new),
    }
}
