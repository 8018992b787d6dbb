//! Finds the constants that the code under test compares an argument with.
//!
//! One literal is replaced by a value that could not turn up by chance, and the script is run. Where that
//! value shows on one side of a comparison, the other side is what the literal should have been.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::edit::{self, Site};
use crate::codec::{conformed, text_from};
use crate::program::{Script, repair};
use crate::rng::Rng;
use crate::signature::Table;
use crate::value::{Data, Form, Shape};

/// The most scripts that one bait leads to.
const CATCHES: usize = 6;
/// Numbers below this are counts and positions, which Mica itself compares all the time.
const COMMON: u64 = 1 << 17;

/// The two sides of a comparison.
pub(crate) enum Comparison {
    /// Of this many bytes.
    Numbers([u64; 2], usize),
    Bytes([Vec<u8>; 2]),
}

/// A literal that has been replaced.
pub(crate) struct Bait {
    site: Site,
    value: Data,
    /// What it replaced.
    old: Data,
}

/// What baits have caught. A value that two different baits lead to is a constant of the code under test,
/// and is from then on drawn for that argument in any script.
#[derive(Default)]
pub(super) struct Constants {
    /// A method, the position of an argument, and the hash of a value for it.
    caught_once: BTreeSet<(usize, usize, u64)>,
    known: Vec<(usize, usize, Data)>,
}

impl Constants {
    const MOST: usize = 256;

    fn note(&mut self, method: usize, argument: usize, value: &Data) {
        let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(value);
        let constant = (method, argument, value.clone());
        if !self.caught_once.insert((method, argument, hash))
            && self.known.len() < Self::MOST
            && !self.known.contains(&constant)
        {
            self.known.push(constant);
        }
        if self.caught_once.len() > 16 * Self::MOST {
            self.caught_once.clear();
        }
    }

    /// Now and then, puts a constant among the arguments of a call of `method`.
    #[inline]
    pub(super) fn sprinkle(&self, method: usize, args: &mut [Data], rng: &mut Rng) {
        if !self.known.is_empty() && rng.percent(35) {
            let fitting = || self.known.iter().filter(|constant| constant.0 == method);
            // A comparison is most often for equality, and that value was noted before its neighbours.
            let chosen =
                if rng.percent(50) { fitting().next() } else { fitting().nth(rng.below(fitting().count())) };
            chosen.into_iter().for_each(|(_, at, value)| args[*at] = value.clone());
        }
    }
}

/// Whether libFuzzer would record a comparison with such a literal.
pub(super) fn can_be_bait(form: &Form, data: &Data) -> bool {
    match (form, data) {
        (Form::Int(int), Data::Int(_)) => int.bytes >= 4 && int.span() > COMMON.into(),
        (Form::List { item, .. }, Data::List(items)) => {
            matches!(item.form, Form::Int(int) if int.bytes == 1)
                && items.iter().all(|item| matches!(item, Data::Int(_)))
        }
        (Form::Char(_), _) | (_, Data::Text(_)) => true,
        _ => false,
    }
}

fn bytes_of(data: &Data) -> Vec<u8> {
    match data {
        Data::Text(text) => text.clone().into_bytes(),
        list => list.items().iter().map(|item| item.int() as u8).collect(),
    }
}

fn from_bytes(shape: &Shape, bytes: &[u8]) -> Data {
    match shape.resolved() {
        Form::Text(chars) => Data::Text(text_from(bytes, *chars)),
        Form::List { item, min, max } => {
            let padded =
                bytes.iter().copied().chain(std::iter::repeat(0)).take(bytes.len().clamp(*min, *max));
            Data::List(padded.map(|byte| item.numbered(byte.into())).collect())
        }
        _ => shape.simplest(),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Bait {
    pub(super) fn set(table: &Table, script: &mut Script, site: Site, rng: &mut Rng) -> Option<Self> {
        let (shape, data) = edit::at(table, script, site)?;
        let value = match shape.resolved() {
            Form::Int(int) => Data::Int(int.wrap(rng.wide())),
            Form::Char(chars) => {
                Data::Int(u32::from(chars.wrap(rng.between(0x2_0000, 0x10_0000) as u32)).into())
            }
            _ => {
                // The length that coverage has kept may be the one that gets as far as a comparison.
                let length = Some(bytes_of(data).len()).filter(|&length| length > 0 && rng.percent(60));
                let length = length.unwrap_or_else(|| rng.between(33, 63));
                from_bytes(shape, &(0..length).map(|_| rng.between(0x30, 0x7a) as u8).collect::<Vec<_>>())
            }
        };
        Some(Self { site, old: std::mem::replace(data, value.clone()), value })
    }

    /// The step that holds it.
    pub fn step(&self) -> usize {
        self.site.step
    }

    /// Copies of `script`, each with a value in place of the bait that would have made a comparison equal.
    pub(super) fn catches(
        &self,
        table: &Table,
        script: &Script,
        comparisons: &[Comparison],
        constants: &mut Constants,
    ) -> Vec<Script> {
        let mut script = script.clone();
        let Some((shape, _)) = edit::at(table, &mut script, self.site) else { return Vec::new() };
        let mut values = match self.value {
            Data::Int(bait) => numbers(bait, comparisons)
                .into_iter()
                .map(|number| conformed(shape, &Data::Int(number)))
                .collect(),
            _ => strings(&bytes_of(&self.value), comparisons)
                .iter()
                .map(|bytes| from_bytes(shape, bytes))
                .collect::<Vec<_>>(),
        };
        // Reuse would have tried what the script already holds.
        script.steps.iter().for_each(|step| step.visit(&mut |data| values.retain(|value| value != data)));
        values.dedup();
        values.truncate(CATCHES);
        let (method, mut node) = (script.steps[self.site.step].method, 0);
        for (at, arg) in script.steps[self.site.step].args.iter().enumerate() {
            if node == self.site.node {
                values.iter().for_each(|value| constants.note(method, at, value));
            }
            arg.visit(&mut |_| node += 1);
        }
        let catch = |(at, value): (usize, Data)| {
            let mut catch = script.clone();
            edit::at(table, &mut catch, self.site).into_iter().for_each(|(_, data)| *data = value.clone());
            // A key that is inserted and then looked up has to change in both places.
            if (at + script.steps.len()).is_multiple_of(3) {
                edit::replace_equal(table, &mut catch, shape.resolved(), &self.old, &value);
            }
            repair(table, &mut catch);
            catch
        };
        values.into_iter().enumerate().map(catch).collect()
    }
}

/// Exact matches first, and then guesses for a bait that had something added to it or xored into it.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn numbers(bait: i128, comparisons: &[Comparison]) -> Vec<i128> {
    let (mut exact, mut guesses) = (Vec::new(), Vec::new());
    for comparison in comparisons {
        let &Comparison::Numbers(pair, width) = comparison else { continue };
        let mask = u64::MAX >> (64 - 8 * width);
        for (seen, wanted) in [(pair[0], pair[1]), (pair[1], pair[0])] {
            // The part that was compared may be either half of a wider number.
            let part = [0, 8 * width]
                .into_iter()
                .find(|shift| (bait >> shift) as u64 & mask == seen && seen >= COMMON);
            if let Some(shift) = part {
                exact.push(bait & !(i128::from(mask) << shift) | i128::from(wanted) << shift);
            } else if [seen, wanted].iter().all(|side| (COMMON..mask - COMMON).contains(side)) {
                guesses.extend([
                    bait.wrapping_add(i128::from(wanted) - i128::from(seen)),
                    bait ^ i128::from(seen ^ wanted),
                ]);
            }
        }
    }
    // The comparison may have been `<` or `>`.
    let beside: Vec<_> =
        exact.iter().take(1).flat_map(|number| [number.wrapping_add(1), number.wrapping_sub(1)]).collect();
    if exact.is_empty() { guesses } else { [exact, beside].concat() }
}

fn strings(bait: &[u8], comparisons: &[Comparison]) -> Vec<Vec<u8>> {
    let (mut replaced, mut resized) = (Vec::new(), Vec::new());
    for comparison in comparisons {
        let sides = match comparison {
            Comparison::Bytes(sides) => sides.clone(),
            Comparison::Numbers(pair, width) => {
                let other =
                    pair.iter().position(|&side| side == bait.len() as u64).map(|at| pair[1 - at] as usize);
                let length = other.filter(|length| bait.len() > 32 && (1..=256).contains(length));
                resized.extend(
                    length.map(|length| bait.iter().copied().cycle().take(length).collect::<Vec<_>>()),
                );
                pair.map(|side| side.to_le_bytes()[..*width].to_vec())
            }
        };
        for (seen, wanted) in
            [(&sides[0], &sides[1]), (&sides[1], &sides[0])].into_iter().filter(|(seen, _)| seen.len() > 1)
        {
            if let Some(at) = bait.windows(seen.len()).position(|window| window == seen) {
                replaced.push([&bait[..at], wanted, &bait[at + seen.len()..]].concat());
            }
        }
    }
    replaced.append(&mut resized);
    replaced
}
