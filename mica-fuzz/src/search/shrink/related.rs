//! The passes that edit related texts or lists together, such as a key and its prefix.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Shrinker;
use super::sequence::{Sequence, for_each_sequence, try_rewrite};
use crate::model::{Data, Form, Table, limits};
use crate::program::Script;
use crate::program::edit::{self, Leftover};
use crate::search::simplify::plainer_chars;
use crate::search::tuning::shrinking::{MOST_CHARACTERS, MOST_RELATED, MOST_SINGLE_PARTNERS, SHORT_SEQUENCE};

/// How the items of one sequence correspond to those of another.
#[derive(Clone, Copy)]
enum Alignment {
    /// The two start alike.
    Start,
    /// The two end alike.
    End,
    /// The other holds the whole of the one.
    Within,
    /// The two are of one length, and their items pair up.
    Parallel,
}

impl Alignment {
    const ALL: [Self; 4] = [Self::Start, Self::End, Self::Within, Self::Parallel];

    /// The run of `other` that corresponds to `run` of `own`, if there is one.
    fn counterpart(self, own: &[Data], run: &Range<usize>, other: &[Data]) -> Option<Range<usize>> {
        let start = match self {
            Self::Start => run.start,
            Self::End => (run.start + other.len()).checked_sub(own.len())?,
            Self::Within if own.len() > SHORT_SEQUENCE => return None,
            Self::Within => other.windows(own.len()).position(|window| window == own)? + run.start,
            Self::Parallel => return (own.len() == other.len()).then(|| run.clone()),
        };
        let counterpart = start..start + run.len();
        (other.get(counterpart.clone())? == &own[run.clone()]).then_some(counterpart)
    }
}

/// Takes a run out of each text or list, and the corresponding run out of the others.
pub fn remove_shared_runs(shrinker: &mut Shrinker<'_>) {
    for_each_sequence(shrinker, |shrinker, all, at| {
        let own = &all[at];
        let mut others: Vec<_> = all[..at].iter().chain(&all[at + 1..]).collect();
        others.retain(|other| !other.items.is_empty());
        if others.is_empty() || others.len() > MOST_RELATED {
            return false;
        }
        own.runs().any(|run| {
            Alignment::ALL
                .into_iter()
                .any(|alignment| remove_aligned(shrinker, own, &run, &others, alignment))
        })
    });
}

/// Removes `run` along with all its counterparts, or failing that with one of them.
fn remove_aligned(
    shrinker: &mut Shrinker<'_>,
    own: &Sequence,
    run: &Range<usize>,
    others: &[&Sequence],
    alignment: Alignment,
) -> bool {
    let mut partners = Vec::new();
    for &other in others {
        if let Some(counterpart) = alignment.counterpart(&own.items, run, &other.items) {
            partners.push((other, other.without(counterpart)));
        }
    }
    let mut try_with = |partners: &[(&Sequence, Vec<Data>)]| {
        let mut changes = partners.to_vec();
        changes.push((own, own.without(run.clone())));
        try_rewrite(shrinker, changes)
    };
    match partners.len() {
        0 => false,
        2..=MOST_SINGLE_PARTNERS => try_with(&partners) || partners.chunks(1).any(try_with),
        _ => try_with(&partners),
    }
}

/// Replaces a character by a plainer one in all the texts and `char` arguments that hold it.
pub fn rename_characters(shrinker: &mut Shrinker<'_>) {
    for from in shared_characters(shrinker.table, &mut shrinker.best).into_iter().take(MOST_CHARACTERS) {
        for to in plainer_chars(from) {
            if shrinker.try_edit(|table, script| rename(table, script, from, to)) {
                break;
            }
        }
    }
}

/// The characters that are in more than one argument, or part of one.
fn shared_characters(table: &Table, script: &mut Script) -> Vec<char> {
    let mut holders = BTreeMap::<char, usize>::new();
    edit::for_each_value(table, &mut script.steps, |shape, data| {
        let mut held: Vec<char> = match (shape.resolved(), &*data) {
            (_, Data::Text(text)) => text.chars().collect(),
            (Form::Char(chars), Data::Int(code)) => vec![chars.wrap(*code as u32)],
            _ => Vec::new(),
        };
        held.sort_unstable();
        held.dedup();
        for character in held {
            *holders.entry(character).or_default() += 1;
        }
    });
    holders.retain(|_, count| *count > 1);
    holders.into_keys().collect()
}

fn rename(table: &Table, script: &mut Script, from: char, to: char) {
    edit::for_each_value(table, &mut script.steps, |shape, data| match (shape.resolved(), data) {
        (Form::Text(chars), Data::Text(text)) if chars.contains(to) => {
            let renamed = text.replace(from, &to.to_string());
            if renamed.len() <= limits::LENGTH {
                *text = renamed;
            }
        }
        (Form::Char(chars), Data::Int(code)) if chars.contains(to) && *code == u32::from(from).into() => {
            *code = u32::from(to).into();
        }
        _ => {}
    });
    edit::finish(table, script, Leftover::Nothing);
}
