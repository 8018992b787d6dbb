//! Lists and texts, seen alike as sequences of items, for the passes that edit several at once.

use std::mem::discriminant;
use std::ops::Range;

use super::Shrinker;
use crate::model::{Data, Form, Shape, Table};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};
use crate::search::simplify::runs_to_remove;
use crate::search::tuning::shrinking::{MOST_SEQUENCES, RUNS_PER_LENGTH, SHORT_SEQUENCE};

/// A list or a text of the best script, all of whose parts are literals.
pub struct Sequence {
    pub site: Site,
    pub shape: &'static Shape,
    /// An item of a text is the code of a character.
    pub items: Vec<Data>,
}

/// Calls `try_on` with each sequence's position among all of them, and again for as long as it succeeds.
pub fn for_each_sequence(
    shrinker: &mut Shrinker<'_>,
    try_on: fn(&mut Shrinker<'_>, &[Sequence], usize) -> bool,
) {
    let mut all = sequences(shrinker);
    let mut at = 0;
    while at < all.len() {
        if try_on(shrinker, &all, at) {
            all = sequences(shrinker);
        } else {
            at += 1;
        }
    }
}

/// The first sequences of the best script, in the order of their sites.
fn sequences(shrinker: &Shrinker<'_>) -> Vec<Sequence> {
    let mut found = Vec::new();
    for (at, step) in shrinker.best.steps.iter().enumerate() {
        let mut node = 0;
        for (shape, arg) in shrinker.table.methods[step.method].shapes().zip(&step.args) {
            shape.visit(arg, &mut |shape, data| {
                if found.len() < MOST_SEQUENCES && is_sequence(shape) && is_literal(data) {
                    found.push(Sequence { site: Site { step: at, node }, shape, items: items_of(data) });
                }
                node += 1;
            });
        }
    }
    found
}

pub fn is_sequence(shape: &Shape) -> bool {
    matches!(shape.resolved(), Form::List { .. } | Form::Text(_))
}

/// Whether `data` means the same wherever it stands, as an operand or a stride does not.
pub fn is_literal(data: &Data) -> bool {
    match data {
        Data::Int(_) | Data::Text(_) | Data::Bytes(_) => true,
        Data::List(parts) | Data::Variant(_, parts) => parts.iter().all(is_literal),
        _ => false,
    }
}

pub fn items_of(data: &Data) -> Vec<Data> {
    match data {
        Data::Text(text) => text.chars().map(|character| Data::Int(u32::from(character).into())).collect(),
        _ => data.each_item().cloned().collect(),
    }
}

/// The list or text of `shape` that holds `items`, if it can hold them as they are.
pub fn from_items(shape: &Shape, items: Vec<Data>) -> Option<Data> {
    let data = match shape.resolved() {
        Form::Text(_) => Data::Text(items.iter().map(character).collect::<Option<_>>()?),
        _ => Data::List(items),
    };
    // Clamping packs a list of bytes, so lists are compared item by item.
    let clamped = shape.clamp(&data);
    let is_unchanged = match data {
        Data::Text(_) => clamped == data,
        _ => clamped.each_item().eq(data.each_item()),
    };
    is_unchanged.then_some(clamped)
}

fn character(item: &Data) -> Option<char> {
    let Data::Int(code) = item else { return None };
    char::from_u32(u32::try_from(*code).ok()?)
}

impl Sequence {
    /// Whether both are texts, or both are lists of one kind of item.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self.shape.resolved(), other.shape.resolved()) {
            (Form::Text(_), Form::Text(_)) => true,
            (Form::List { item, .. }, Form::List { item: other_item, .. }) => {
                discriminant(item.resolved()) == discriminant(other_item.resolved())
            }
            _ => false,
        }
    }

    /// The runs to try taking out. Those of a long sequence are only at its two ends.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let min = match self.shape.resolved() {
            Form::List { min, .. } => *min,
            _ => 0,
        };
        let per_length = if self.items.len() <= SHORT_SEQUENCE { RUNS_PER_LENGTH } else { 1 };
        runs_to_remove(self.items.len(), min, per_length)
    }

    pub fn without(&self, run: Range<usize>) -> Vec<Data> {
        [&self.items[..run.start], &self.items[run.end..]].concat()
    }

    /// The position of an item as the code under test would count it, which in a text is in bytes.
    pub fn position_of(&self, item: usize) -> usize {
        match self.shape.resolved() {
            Form::Text(_) => self.items[..item].iter().filter_map(character).map(char::len_utf8).sum(),
            _ => item,
        }
    }
}

/// Tries the best script with new items in some of its sequences.
pub fn try_rewrite(shrinker: &mut Shrinker<'_>, changes: Vec<(&Sequence, Vec<Data>)>) -> bool {
    shrinker.try_edit(|table, script| {
        rewrite(table, script, changes);
    })
}

/// Gives each sequence its new items. If one of them cannot hold those, does nothing and returns false.
pub fn rewrite(table: &Table, script: &mut Script, changes: Vec<(&Sequence, Vec<Data>)>) -> bool {
    let mut writes = Vec::new();
    for (sequence, items) in changes {
        let Some(data) = from_items(sequence.shape, items) else { return false };
        writes.push((sequence.site, data));
    }
    // A write moves the sites after it, so the last goes first.
    writes.sort_by_key(|(site, _)| (site.step, site.node));
    for (site, data) in writes.into_iter().rev() {
        edit::set(table, script, site, data);
    }
    edit::finish(table, script, Leftover::Structure);
    true
}
