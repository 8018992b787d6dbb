//! Comparison hints, as in Redqueen and syzkaller: changes a literal so that an operand which came from it becomes
//! what the code compared it with.
//!
//! A [`HintSearch`] first logs one run of a script, and looks for the operands in the script's literals. Then it
//! runs variants of each literal. An operand that changes with a literal depends on it, and the two runs often show
//! how, so that an operand which is the literal plus an offset, or shifted, or times a unit, is solved for too.

mod bytes;
mod colorize;
mod history;
mod immediates;
mod integers;
mod literal;
mod log;
mod mismatch;
mod propose;
mod sketch;
#[cfg(test)]
mod tests;
mod variants;

pub(crate) use self::history::History;
pub(crate) use self::immediates::{Guesser, Immediates};
pub(crate) use self::log::{ComparisonLog, Location, Logging, Operands};
pub(crate) use self::mismatch::Goal;
pub(crate) use self::sketch::{Sketch, mix};

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use self::literal::Literal;
use self::mismatch::{Mismatch, Values, mismatches, operand};
use self::propose::{Proposal, Variant};
use self::variants::{Attempt, Variants};
use super::rng::Rng;
use super::tuning::hints as tuning;
use crate::model::{Data, Table};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};

/// A script to run, and what to log of it.
pub(crate) struct Experiment {
    pub script: Script,
    pub logging: Option<Logging>,
}

/// A hint that has had the effect that it was meant to have.
pub(crate) struct Success {
    pub goal: Goal,
    /// The literal that the hint changed.
    pub site: Site,
    /// Whether the run took the same path all the same, as when several conditions are tested without a branch.
    pub same_path: bool,
    /// The most comparisons in a row that matched at the goal's location.
    pub streak: u8,
}

struct Hint {
    /// The position in [`HintSearch::literals`].
    literal: usize,
    value: Literal,
    goal: Goal,
    /// Whether the literals that equal the old one change with it, like a key that is inserted and then looked up.
    changes_twins: bool,
}

/// The experiment that is running.
enum Running {
    Original,
    Hint(Hint),
    Variant(Variant),
    Colorized,
}

/// The search for the hints of one script.
pub(crate) struct HintSearch {
    table: &'static Table,
    script: Script,
    /// Only the literals and the comparisons from this step on are considered.
    first_step: usize,
    /// The most hints that are taken from one log.
    hints_per_log: usize,
    /// The latest first.
    literals: Vec<(Site, Literal)>,
    /// The path of the script's own run, once that has been logged.
    path: Option<u64>,
    mismatches: Vec<Mismatch>,
    hints: VecDeque<Hint>,
    /// The keys of the values that have been hinted, so that none is run twice.
    proposed: BTreeSet<u64>,
    /// How many literals have had their variants run, or are having them.
    varied: usize,
    variants: Option<Variants>,
    running: Running,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl HintSearch {
    pub fn new(table: &'static Table, mut script: Script, first_step: usize, hints_per_log: usize) -> Self {
        let literals = literals(table, &mut script, first_step);
        Self {
            table,
            script,
            first_step,
            hints_per_log,
            literals,
            path: None,
            mismatches: Vec::new(),
            hints: VecDeque::new(),
            proposed: BTreeSet::new(),
            varied: 0,
            variants: None,
            running: Running::Original,
        }
    }

    /// The next experiment, unless the search has ended. Pass its outcome to [`report`](Self::report).
    pub fn next(&mut self, rng: &mut Rng) -> Option<Experiment> {
        let everything = Logging::from_step(self.first_step);
        if self.path.is_none() {
            return Some(Experiment { script: self.script.clone(), logging: Some(everything) });
        }
        if let Some(hint) = self.hints.pop_front() {
            let script = self.with(hint.literal, &hint.value, hint.changes_twins);
            let logging = Logging { first_step: 0, only_location: Some(hint.goal.location) };
            self.running = Running::Hint(hint);
            return Some(Experiment { script, logging: Some(logging) });
        }
        let attempt = self.next_attempt(rng)?;
        let varied = self.varied - 1;
        Some(match attempt {
            Attempt::Colorized(literal) => {
                self.running = Running::Colorized;
                Experiment { script: self.with(varied, &literal, false), logging: None }
            }
            Attempt::Variant(mut variant) => {
                let mut script = self.with(varied, &variant.literal, false);
                // The argument's type may have narrowed the variant.
                if let Some(narrowed) = literal_at(self.table, &mut script, self.literals[varied].0) {
                    variant.literal = narrowed;
                }
                self.running = Running::Variant(variant);
                Experiment { script, logging: Some(everything) }
            }
        })
    }

    fn next_attempt(&mut self, rng: &mut Rng) -> Option<Attempt> {
        loop {
            if let Some(variants) = &mut self.variants
                && let Some(attempt) = variants.next(&self.literals[self.varied - 1].1, rng)
            {
                return Some(attempt);
            }
            if self.varied == tuning::MOST_VARIED_LITERALS || self.mismatches.is_empty() {
                return None;
            }
            self.variants = Some(Variants::of(&self.literals.get(self.varied)?.1, rng));
            self.varied += 1;
        }
    }

    /// Takes the outcome of the last experiment: a hash of its `path`, and its `log` if it asked for one.
    pub fn report(
        &mut self,
        path: u64,
        log: &ComparisonLog,
        history: &mut History,
        rng: &mut Rng,
    ) -> Option<Success> {
        let same_path = self.path == Some(path);
        match std::mem::replace(&mut self.running, Running::Original) {
            Running::Original => {
                self.path = Some(path);
                self.mismatches = mismatches(log, history, rng);
                let literals: Vec<_> =
                    self.literals.iter().map(|(_, literal)| literal.clone()).enumerate().collect();
                self.add_replacements(&self.mismatches.clone(), &literals, history, rng);
            }
            Running::Hint(Hint { goal, literal, .. }) => {
                let is_met = goal.is_met(log, self.first_step);
                history.note_outcome(goal.location, is_met);
                if is_met {
                    let site = self.literals[literal].0;
                    return Some(Success { goal, site, same_path, streak: goal.streak(log) });
                }
            }
            Running::Colorized => self.variants.as_mut()?.report(same_path),
            Running::Variant(variant) => {
                self.add_solutions(&variant, log, rng);
                if variant.incremented.is_none() {
                    let mismatches = mismatches(log, history, rng);
                    self.add_replacements(&mismatches, &[(self.varied - 1, variant.literal)], history, rng);
                }
            }
        }
        None
    }

    /// Adds the hints from finding operands in `literals`, each of which comes with its position.
    fn add_replacements(
        &mut self,
        mismatches: &[Mismatch],
        literals: &[(usize, Literal)],
        history: &mut History,
        rng: &mut Rng,
    ) {
        let mut used_at: BTreeMap<Location, usize> = BTreeMap::new();
        let limit = self.hints.len() + self.hints_per_log;
        for mismatch in mismatches {
            let used = used_at.entry(mismatch.location).or_default();
            if *used == tuning::MOST_MISMATCHES_PER_LOCATION || !history.is_promising(mismatch.location, rng)
            {
                continue;
            }
            let before = self.hints.len();
            for (position, literal) in literals {
                let is_earlier = self.literals[*position].0.step <= usize::from(mismatch.step);
                if is_earlier && self.hints.len() < before + tuning::MOST_HINTS_PER_MISMATCH {
                    self.add(*position, mismatch, propose::by_replacement(literal, mismatch, rng));
                }
            }
            if self.hints.len() > before {
                *used += 1;
                history.note_aim(mismatch);
            }
            if self.hints.len() >= limit {
                return;
            }
        }
    }

    /// Adds the hints from each operand that differs between the script's own run and that of `variant`.
    fn add_solutions(&mut self, variant: &Variant, log: &ComparisonLog, rng: &mut Rng) {
        let varied = self.varied - 1;
        let mut in_variant = BTreeMap::new();
        for comparison in log.comparisons() {
            in_variant.insert((comparison.location, comparison.occurrence), comparison);
        }
        let mut solved = 0;
        for position in 0..self.mismatches.len() {
            let mismatch = &self.mismatches[position];
            let Values::Integers(integers) = mismatch.values else { continue };
            let Some(comparison) = in_variant.get(&(mismatch.location, mismatch.occurrence)) else {
                continue;
            };
            let changed_operand = operand(log, comparison, mismatch.side);
            if changed_operand == integers.seen {
                continue;
            }
            let proposals =
                propose::by_solving(&self.literals[varied].1, variant, &integers, changed_operand, rng);
            self.add(varied, &mismatch.clone(), proposals);
            solved += 1;
            if solved == tuning::MOST_SOLVED_MISMATCHES || self.hints.len() >= self.hints_per_log {
                return;
            }
        }
    }

    fn add(&mut self, literal: usize, mismatch: &Mismatch, proposals: Vec<Proposal>) {
        for Proposal { literal: value, operand } in proposals {
            let old = &self.literals[literal].1;
            if value == *old || !self.proposed.insert(mix(literal as u64, value.key())) {
                continue;
            }
            let goal = Goal::new(mismatch, operand);
            let has_twin =
                mismatch.is_constant && self.literals.iter().filter(|(_, other)| other == old).count() > 1;
            self.hints.push_back(Hint { literal, value: value.clone(), goal, changes_twins: false });
            if has_twin {
                self.hints.push_back(Hint { literal, value, goal, changes_twins: true });
            }
        }
    }

    /// The script, with `value` for the literal at this position.
    fn with(&self, literal: usize, value: &Literal, changes_twins: bool) -> Script {
        let mut script = self.script.clone();
        let Some((shape, data)) = edit::at(self.table, &mut script, self.literals[literal].0) else {
            return script;
        };
        let new = value.to_data(shape, data);
        let leftover = Leftover::after_writing(shape, &new);
        if changes_twins {
            let old = data.clone();
            edit::replace_equal(self.table, &mut script, shape.resolved(), &old, &new);
        } else {
            *data = new;
        }
        if let Literal::Length(_) = value {
            edit::finish(self.table, &mut script, leftover);
        }
        script
    }

    /// The strings and the punctuation that the script's own run has compared something with, and that it lacks.
    pub fn tokens(&self) -> Vec<Vec<u8>> {
        let has_bytes = self.literals.iter().any(|(_, literal)| matches!(literal, Literal::Bytes { .. }));
        let mut tokens = Vec::new();
        if !has_bytes {
            return tokens;
        }
        for mismatch in &self.mismatches {
            let token = match &mismatch.values {
                Values::Bytes { wanted, .. } => wanted.clone(),
                Values::Integers(integers) => match u8::try_from(integers.wanted) {
                    Ok(byte) if integers.width <= 4 && (byte.is_ascii_punctuation() || byte == b' ') => {
                        vec![byte]
                    }
                    _ => continue,
                },
            };
            if !self.holds(&token) {
                tokens.push(token);
            }
        }
        tokens
    }

    fn holds(&self, part: &[u8]) -> bool {
        self.literals.iter().any(|(_, literal)| match literal {
            Literal::Bytes { bytes, .. } => bytes.windows(part.len().max(1)).any(|window| window == part),
            _ => false,
        })
    }

    /// Whether the experiment that is running is the script itself.
    pub fn is_starting(&self) -> bool {
        self.path.is_none()
    }
}

/// The literals of the steps from `first_step` on, the latest first. The items of a byte string are no literals
/// of their own.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn literals(table: &Table, script: &mut Script, first_step: usize) -> Vec<(Site, Literal)> {
    let mut literals = Vec::new();
    for step in (first_step..script.steps.len()).rev() {
        let mut of_step = Vec::new();
        let mut node = 0;
        for (shape, arg) in table.methods[script.steps[step].method].shapes().zip(&script.steps[step].args) {
            shape.visit(arg, &mut |shape, data: &Data| {
                if let Some(literal) = Literal::of(shape.resolved(), data) {
                    of_step.push((Site { step, node }, literal));
                }
                node += 1;
            });
        }
        literals.extend(of_step.into_iter().rev());
        if literals.len() >= tuning::MOST_LITERALS {
            literals.truncate(tuning::MOST_LITERALS);
            break;
        }
    }
    literals
}

fn literal_at(table: &Table, script: &mut Script, site: Site) -> Option<Literal> {
    let (shape, data) = edit::at(table, script, site)?;
    Literal::of(shape.resolved(), data)
}
