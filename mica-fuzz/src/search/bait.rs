//! Finds the constants that the code under test compares an argument with.
//!
//! One literal is replaced by a value that could not turn up by chance, and the script is run. Where that
//! value shows on one side of a comparison, the other side is what the literal should have been.

use super::Mutator;
use super::budget::SMALL_MAX_LEN;
use crate::model::text_from;
use crate::model::{Data, Form, Shape};
use crate::model::{Method, Table};
use crate::program::Script;
use crate::program::edit::{self, Site};
use crate::search::rng::Rng;

/// For one bait: the most values to try, or else guesses, and the most methods to bait after a new one.
const CATCHES: usize = 6;
const GUESSES: usize = 2;
const FOLLOW_UPS: usize = 12;
/// Numbers below this are counts and positions, which Mica itself compares all the time.
const COMMON: u64 = 1 << 17;

/// The two sides of a comparison.
pub(crate) enum Comparison {
    /// Of this many bytes.
    Numbers([u64; 2], usize),
    Bytes([Vec<u8>; 2]),
}

/// A literal that has been replaced.
pub(crate) struct Colorized {
    site: Site,
    value: Data,
    /// What it replaced.
    old: Data,
}

/// Whether libFuzzer would record a comparison with such a literal.
fn can_be_bait(form: &Form, data: &Data) -> bool {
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
            Data::List(padded.map(|byte| item.value_for_number(byte.into())).collect())
        }
        _ => shape.simplest(),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Colorized {
    fn set(table: &Table, script: &mut Script, site: Site, rng: &mut Rng) -> Option<Self> {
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
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mutator {
    /// Replaces one literal by a bait.
    pub fn colorize(&mut self, script: &mut Script, seed: u64) -> Option<Colorized> {
        self.rng = Rng::new(seed);
        let constants = &self.generator.constants;
        let unlocked: Vec<_> = script
            .steps
            .iter()
            .filter(|step| constants.are_in(step))
            .map(|step| usize::from(step.label))
            .collect();
        match (self.rng.below(100), self.rng.choose(&unlocked)) {
            (0..35, Some(&step)) => script.steps.truncate(step + 1),
            (0..60, _) => {}
            _ => {
                let site =
                    self.site(script, can_be_bait).filter(|site| script.steps[site.step].iterations == 1)?;
                return Colorized::set(self.table, script, site, &mut self.rng);
            }
        }
        let method = *self.rng.choose(&self.baitable_methods())?;
        self.append_bait(script, method)
    }

    fn baitable_methods(&self) -> Vec<usize> {
        let takes_data = |method: &Method| {
            method.info.weight > 0
                && method.ownership.operands[..method.input_count].iter().any(Option::is_none)
        };
        (0..self.table.methods.len()).filter(|&index| takes_data(&self.table.methods[index])).collect()
    }

    /// A call at the very end meets all the state that the script has built.
    fn append_bait(&mut self, script: &mut Script, method: usize) -> Option<Colorized> {
        let at = script.steps.len();
        self.generator.resume(self.rng.word(), SMALL_MAX_LEN, script, at);
        self.generator.push(method);
        self.insert_drawn(script, at);
        let site = *self.rng.choose(&edit::sites(
            self.table,
            script,
            script.steps.len().checked_sub(1)?,
            can_be_bait,
        ))?;
        Colorized::set(self.table, script, site, &mut self.rng)
    }

    /// What to run next, last first, given what was compared when `script` ran with `bait` in it.
    ///
    /// Each catch is tried in the bait's place. One that is new may have opened the way to another
    /// comparison, so each method is then baited straight after it.
    pub fn hints(&mut self, bait: &Colorized, script: &Script, comparisons: &[Comparison]) -> Vec<Hint> {
        let (table, mut script) = (self.table, script.clone());
        let Some((shape, _)) = edit::at(table, &mut script, bait.site) else { return Vec::new() };
        let mut catches = match bait.value {
            Data::Int(number) => numbers(number, comparisons).map(|number| shape.clamp(&Data::Int(number))),
            _ => strings(&bytes_of(&bait.value), comparisons).map(|bytes| from_bytes(shape, &bytes)),
        };
        // Reuse would have tried what the script already holds.
        for step in &script.steps {
            step.visit(&mut |data| catches.exact.retain(|value| value != data));
        }
        let guesses = (0..GUESSES.min(catches.guesses.len()))
            .filter_map(|_| self.rng.choose(&catches.guesses))
            .filter(|_| catches.exact.is_empty());
        let values: Vec<_> = catches.exact.iter().take(CATCHES).chain(guesses).cloned().collect();
        let mut leads = Vec::new();
        for value in values {
            let with = |value: &Data| {
                let mut catch = script.clone();
                edit::at(table, &mut catch, bait.site)
                    .into_iter()
                    .for_each(|(_, data)| *data = value.clone());
                catch
            };
            let mut catch = with(&value);
            // A key that is inserted and then looked up has to change in both places.
            if self.rng.percent(25) {
                edit::replace_equal(table, &mut catch, shape.resolved(), &bait.old, &value);
            }
            let is_new = self.generator.constants.note(&script.steps[bait.step()], bait.site.node, &value);
            if is_new && !catches.exact.is_empty() {
                let methods = self.baitable_methods();
                for method in methods
                    .iter()
                    .cycle()
                    .skip(self.rng.below(methods.len()))
                    .take(methods.len().min(FOLLOW_UPS))
                {
                    let mut script = Script { steps: catch.steps[..=bait.step()].to_vec(), probes: true };
                    leads.extend(
                        self.append_bait(&mut script, *method)
                            .map(|bait| Hint { script, colorized: Some(bait) }),
                    );
                }
                // The comparison may have been `<` or `>`.
                if let Data::Int(number) = value {
                    let beside = [1, -1].map(|by| with(&shape.clamp(&Data::Int(number.wrapping_add(by)))));
                    leads.extend(beside.map(|script| Hint { script, colorized: None }));
                }
            }
            leads.push(Hint { script: catch, colorized: None });
        }
        leads
    }
}

/// A script that a bait has led to, perhaps with another bait in it.
pub(crate) struct Hint {
    pub script: Script,
    pub colorized: Option<Colorized>,
}

struct Catches<T> {
    /// From comparisons with the bait itself.
    exact: Vec<T>,
    /// From comparisons with something that may have come from it.
    guesses: Vec<T>,
}

impl<T> Catches<T> {
    fn map(self, to_data: impl Fn(T) -> Data) -> Catches<Data> {
        let [mut exact, guesses] =
            [self.exact, self.guesses].map(|values| values.into_iter().map(&to_data).collect::<Vec<_>>());
        exact.dedup();
        Catches { exact, guesses }
    }
}

/// The guesses are for a bait that had something added to it or xored into it.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn numbers(bait: i128, comparisons: &[Comparison]) -> Catches<i128> {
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
    Catches { exact, guesses }
}

/// The guesses are for a length that the bait did not have.
fn strings(bait: &[u8], comparisons: &[Comparison]) -> Catches<Vec<u8>> {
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
    Catches { exact: replaced, guesses: resized }
}
