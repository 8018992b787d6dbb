//! Turns a log into mismatches: an operand that was seen, and the value that the code compared it with.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::history::History;
use super::log::{Comparison, ComparisonLog, Location, Operands};
use super::sketch::{key_of, mix};
use crate::search::rng::Rng;
use crate::search::tuning::hints::{MOST_MISMATCHES, MOST_SWITCH_CASES, OCCURRENCES_PER_VALUE};

/// One comparison, seen from the side that may have come from the input.
#[derive(Clone, Debug)]
pub(super) struct Mismatch {
    pub location: Location,
    pub occurrence: u8,
    pub step: u16,
    /// Which of the comparison's operands was seen.
    pub side: usize,
    /// Whether the wanted value is a constant in the code.
    pub is_constant: bool,
    pub values: Values,
    /// Whether the last comparison at this location matched. In a loop over a magic value, this one is the next to fix.
    follows_match: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Values {
    Integers(Integers),
    Bytes { seen: Vec<u8>, wanted: Vec<u8> },
}

/// The two sides of a comparison of integers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Integers {
    pub seen: u64,
    pub wanted: u64,
    /// In bytes.
    pub width: u8,
    /// Whether the comparison may be `<` or `>`, so that a neighbour of `wanted` is worth trying too.
    pub may_be_ordered: bool,
}

impl Mismatch {
    /// It is the same for two mismatches that want the same value at the same location.
    pub fn key(&self) -> u64 {
        let wanted = match &self.values {
            Values::Integers(integers) => integers.wanted,
            Values::Bytes { wanted, .. } => key_of(wanted),
        };
        mix(self.location.0.into(), wanted)
    }
}

/// The mismatches of `log`, the most promising first.
///
/// A value that has seldom been aimed for goes before a common one. Among equals the latest goes first, since a parser
/// stops at the comparison that fails.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn mismatches(log: &ComparisonLog, history: &History, rng: &mut Rng) -> Vec<Mismatch> {
    let mut all = Vec::new();
    let mut last_matched = BTreeMap::new();
    for comparison in log.comparisons() {
        let follows_match =
            last_matched.insert(comparison.location, matches(log, comparison)).unwrap_or(false);
        push_mismatches(log, comparison, follows_match, rng, &mut all);
    }

    // Of many occurrences of one value, the last is kept, and a few others at random.
    let mut occurrences: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    let mut kept = Vec::new();
    for (position, mismatch) in all.iter().enumerate() {
        if mismatch.follows_match {
            kept.push(position);
        } else {
            occurrences.entry(mismatch.key()).or_default().push(position);
        }
    }
    for mut positions in occurrences.into_values() {
        kept.extend(positions.pop());
        for _ in 1..OCCURRENCES_PER_VALUE.min(positions.len() + 1) {
            kept.push(positions.swap_remove(rng.below(positions.len())));
        }
    }

    kept.sort_by_cached_key(|&position| {
        let mismatch = &all[position];
        let commonness = (u32::from(history.aims(mismatch)) + 1).ilog2();
        (if mismatch.follows_match { commonness / 4 } else { commonness }, Reverse(position))
    });
    kept.into_iter().take(MOST_MISMATCHES).map(|position| all[position].clone()).collect()
}

#[inline(always)]
fn matches(log: &ComparisonLog, comparison: &Comparison) -> bool {
    match comparison.operands {
        Operands::Integers { values: [left, right], is_constant, .. } => !is_constant && left == right,
        Operands::Switch { .. } => false,
        Operands::Bytes([left, right]) => log.bytes(left) == log.bytes(right),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_mismatches(
    log: &ComparisonLog,
    comparison: &Comparison,
    follows_match: bool,
    rng: &mut Rng,
    all: &mut Vec<Mismatch>,
) {
    let Comparison { location, occurrence, step, operands } = *comparison;
    let mut push = |side, is_constant, values| {
        all.push(Mismatch { location, occurrence, step, side, is_constant, values, follows_match });
    };
    match operands {
        Operands::Integers { values: [seen, wanted], width, is_constant: true } => {
            // Equal operands are kept here, because the comparison may be `>`.
            push(0, true, Values::Integers(Integers { seen, wanted, width, may_be_ordered: true }));
        }
        Operands::Integers { values, width, .. } if values[0] != values[1] => {
            for side in 0..2 {
                let integers = Integers {
                    seen: values[side],
                    wanted: values[1 - side],
                    width,
                    may_be_ordered: width > 1,
                };
                push(side, false, Values::Integers(integers));
            }
        }
        Operands::Switch { value, width, cases } => {
            let start = rng.below(cases.len());
            for &wanted in cases.iter().cycle().skip(start).take(cases.len().min(MOST_SWITCH_CASES)) {
                if wanted != value {
                    push(
                        0,
                        true,
                        Values::Integers(Integers { seen: value, wanted, width, may_be_ordered: false }),
                    );
                }
            }
        }
        Operands::Bytes(spans) if log.bytes(spans[0]) != log.bytes(spans[1]) => {
            for side in 0..2 {
                let seen = log.bytes(spans[side]).to_vec();
                push(side, false, Values::Bytes { seen, wanted: log.bytes(spans[1 - side]).to_vec() });
            }
        }
        Operands::Integers { .. } | Operands::Bytes(_) => {}
    }
}

/// What a hint is meant to bring about: that an operand at `location` has the value `operand`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub location: Location,
    /// An integer, or the key of a string of bytes.
    pub operand: u64,
    /// Whether the code compares with a constant there.
    pub is_constant: bool,
    side: usize,
    occurrence: u8,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Goal {
    pub(super) fn new(mismatch: &Mismatch, operand: u64) -> Self {
        let Mismatch { location, is_constant, side, occurrence, .. } = *mismatch;
        Self { location, operand, is_constant, side, occurrence }
    }

    /// Whether the run of `log` has met the goal, which comes from a log that began at `first_step`. If both sides
    /// share their code, the comparison may come later than it did.
    pub(super) fn is_met(&self, log: &ComparisonLog, first_step: usize) -> bool {
        let is_candidate = |comparison: &&Comparison| {
            comparison.location == self.location && usize::from(comparison.step) >= first_step
        };
        let mut candidates = log.comparisons().iter().filter(is_candidate).skip(self.occurrence.into());
        candidates.any(|comparison| operand(log, comparison, self.side) == self.operand)
    }

    /// The most comparisons in a row that have matched at the goal's location. In a loop over a magic value, or in a
    /// protocol that is driven by a table, this says how far the run has come.
    pub(super) fn streak(&self, log: &ComparisonLog) -> u8 {
        let (mut longest, mut current) = (0, 0u8);
        for comparison in log.comparisons().iter().filter(|comparison| comparison.location == self.location) {
            current = if matches(log, comparison) { current.saturating_add(1) } else { 0 };
            longest = longest.max(current);
        }
        longest
    }
}

/// One operand of a comparison: an integer, or the key of a string of bytes.
#[inline(always)]
pub(super) fn operand(log: &ComparisonLog, comparison: &Comparison, side: usize) -> u64 {
    match comparison.operands {
        Operands::Integers { values, .. } => values[side],
        Operands::Switch { value, .. } => value,
        Operands::Bytes(spans) => key_of(log.bytes(spans[side])),
    }
}
