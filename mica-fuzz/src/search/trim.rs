//! Minimizes a program for the corpus, while it keeps the coverage that made it interesting.
//!
//! Unlike the shrinker, this is given a few dozen runs, and it hands out one candidate at a time, since libFuzzer
//! makes the runs. It first finds the shortest beginning of the program, so the last step of what it leaves is the
//! call that earned the coverage.

use super::tuning::admission::{MOST_TRIMMED_ARGUMENTS, RUNS_PER_ARGUMENT};
use crate::config::AblationFlag;
use crate::model::{Data, Form, Table};
use crate::program::Script;
use crate::program::edit::{self, Site};

pub(crate) struct Trimmer {
    table: &'static Table,
    /// The smallest script that is known to have the coverage.
    best: Script,
    pass: Pass,
    runs_left: usize,
}

#[derive(Clone, Copy)]
enum Pass {
    /// Turns the probes on, so that the entry and its mutations check the values that they change.
    Probes,
    /// A binary search for the shortest beginning. One of `too_short` steps lacks the coverage.
    Prefix {
        too_short: usize,
    },
    /// Removes the steps that the last one does not depend on.
    Prune,
    /// Removes runs of the steps before the last.
    Steps(Chunk),
    /// Halves the loop at this step.
    Loop(usize),
    /// Removes runs of the characters or items of the argument with this number, counted from the end.
    Argument {
        number: usize,
        chunk: Option<Chunk>,
        runs: usize,
    },
    Done,
}

/// A run to remove from a sequence. Long runs go first.
#[derive(Clone, Copy)]
struct Chunk {
    start: usize,
    length: usize,
}

impl Chunk {
    fn all_of(length: usize) -> Self {
        Self { start: 0, length }
    }

    fn next(self) -> Self {
        Self { start: self.start + self.length, ..self }
    }

    /// This run cut to a sequence of `total` items, or the first shorter run if this one lies past the end.
    fn within(self, total: usize) -> Option<Self> {
        let chunk = if self.start < total { self } else { Self::all_of(self.length / 2) };
        if chunk.length == 0 || total == 0 { None } else { Some(chunk) }
    }

    fn range(self, total: usize) -> std::ops::Range<usize> {
        self.start..total.min(self.start + self.length)
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Trimmer {
    /// It will ask for at most `runs` runs.
    pub fn new(table: &'static Table, script: Script, runs: usize) -> Self {
        Self { table, best: script, pass: Pass::Probes, runs_left: runs }
    }

    pub fn finish(self) -> Script {
        self.best
    }

    /// The next candidate, unless trimming has ended. Pass its outcome to [`report`](Self::report).
    pub fn next(&mut self) -> Option<Script> {
        self.runs_left = self.runs_left.checked_sub(1)?;
        loop {
            match self.candidate() {
                Some(candidate) if candidate != self.best => return Some(candidate),
                Some(_) => self.reject(),
                None if matches!(self.pass, Pass::Done) => return None,
                None => self.next_pass(),
            }
        }
    }

    /// Takes the candidate that has just run, if it had the coverage.
    pub fn report(&mut self, kept: Option<Script>) {
        let Some(script) = kept else { return self.reject() };
        self.best = script;
        if let Pass::Probes | Pass::Prune = self.pass {
            self.next_pass();
        }
    }

    /// The candidate of the present pass, unless that pass has ended.
    fn candidate(&mut self) -> Option<Script> {
        let steps = self.best.steps.len();
        let mut script = self.best.clone();
        match &mut self.pass {
            Pass::Probes => script.probes = AblationFlag::Probes.is_on(),
            Pass::Prefix { too_short } if *too_short + 1 < steps => {
                script.steps.truncate((*too_short + steps) / 2)
            }
            Pass::Prefix { .. } | Pass::Done => return None,
            Pass::Prune => edit::prune(self.table, &mut script),
            Pass::Steps(chunk) => {
                *chunk = chunk.within(steps.saturating_sub(1))?;
                edit::remove(self.table, &mut script, chunk.range(steps - 1), 0);
            }
            Pass::Loop(start) => {
                *start = (*start..steps)
                    .find(|&at| script.steps[at].iterations > 1 && !script.steps[at].joined)?;
                let half = script.steps[*start].iterations / 2;
                edit::set_iterations(self.table, &mut script, *start, half);
            }
            Pass::Argument { number, chunk, runs } => {
                *runs = runs.checked_sub(1)?;
                let site = sequences(self.table, &script).nth(*number)?;
                let (shape, data) = edit::at(self.table, &mut script, site)?;
                let fewest = if let Form::List { min, .. } = shape.resolved() { *min } else { 0 };
                *chunk = Some(remove_chunk(data, fewest, *chunk)?);
                data.pack(shape.resolved());
            }
        }
        Some(script)
    }

    fn reject(&mut self) {
        match &mut self.pass {
            Pass::Prefix { too_short } => *too_short = (*too_short + self.best.steps.len()) / 2,
            Pass::Steps(chunk) | Pass::Argument { chunk: Some(chunk), .. } => *chunk = chunk.next(),
            Pass::Loop(start) => *start += 1,
            Pass::Probes | Pass::Prune | Pass::Argument { chunk: None, .. } | Pass::Done => self.next_pass(),
        }
    }

    fn next_pass(&mut self) {
        let argument = |number| Pass::Argument { number, chunk: None, runs: RUNS_PER_ARGUMENT };
        self.pass = match self.pass {
            Pass::Probes => Pass::Prefix { too_short: 0 },
            Pass::Prefix { .. } => Pass::Prune,
            Pass::Prune => Pass::Steps(Chunk::all_of(self.best.steps.len() / 2)),
            Pass::Steps(_) => Pass::Loop(0),
            Pass::Loop(_) => argument(0),
            Pass::Argument { number, .. } if number + 1 < MOST_TRIMMED_ARGUMENTS => argument(number + 1),
            Pass::Argument { .. } | Pass::Done => Pass::Done,
        };
    }
}

/// The texts and lists of `script` that can be shorter, from the last step to the first.
fn sequences<'a>(table: &'a Table, script: &'a Script) -> impl Iterator<Item = Site> + 'a {
    let can_be_shorter = |form: &Form, data: &Data| match form {
        Form::List { min, max, item } => min != max && !item.holds_operand(),
        _ => matches!(data, Data::Text(_)),
    };
    (0..script.steps.len()).rev().flat_map(move |step| edit::sites(table, script, step, can_be_shorter))
}

/// Removes `chunk`, or else the next run, from a text or a list that must keep `fewest` items. Returns the run that
/// it removed, unless none is left to try.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn remove_chunk(data: &mut Data, fewest: usize, chunk: Option<Chunk>) -> Option<Chunk> {
    let length = if let Data::Text(text) = data { text.chars().count() } else { data.item_count() };
    let spare = length.checked_sub(fewest)?;
    let chunk = chunk.unwrap_or(Chunk::all_of(spare.next_power_of_two())).within(spare)?;
    // The end goes first, since a parser often stops before it.
    let from_end = chunk.range(spare);
    let range = length - from_end.end..length - from_end.start;
    match data {
        Data::Text(text) => {
            let kept = text.chars().enumerate().filter(|(at, _)| !range.contains(at));
            *text = kept.map(|(_, character)| character).collect();
        }
        Data::Bytes(bytes) => drop(bytes.drain(range)),
        Data::List(items) => drop(items.drain(range)),
        _ => return None,
    }
    Some(chunk)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::validate;
    use crate::search::fixture::{script, table};

    fn trimmed(start: Script, runs: usize, has_coverage: impl Fn(&Script) -> bool) -> (Script, usize) {
        let mut trimmer = Trimmer::new(table(), start, runs);
        let mut used = 0;
        while let Some(candidate) = trimmer.next() {
            validate(table(), &candidate).unwrap();
            used += 1;
            trimmer.report(Some(candidate).filter(&has_coverage));
        }
        (trimmer.finish(), used)
    }

    /// Whether the script puts 7, and later gives a name that holds `key`.
    fn puts_and_renames(script: &Script) -> bool {
        let mut arguments = script.steps.iter().filter_map(|step| step.args.get(1));
        arguments.any(|data| *data == Data::Int(7))
            && arguments.any(|data| matches!(data, Data::Text(text) if text.contains("key")))
    }

    fn long_script() -> Script {
        let mut calls: Vec<_> = (0..40).map(|key| ("put", Data::Int(key))).collect();
        calls[25] = ("rename", Data::Text("a name with a kéy and a key in it".into()));
        script(&calls)
    }

    #[test]
    fn the_call_that_earned_the_coverage_ends_up_last_and_trimmed() {
        let (small, _) = trimmed(long_script(), 80, puts_and_renames);
        assert_eq!(small, script(&[("put", Data::Int(7)), ("rename", Data::Text("key".into()))]));
    }

    #[test]
    fn an_entry_has_probes_unless_its_coverage_needs_none() {
        let start = Script { probes: false, ..long_script() };
        assert!(trimmed(start.clone(), 80, puts_and_renames).0.probes);
        assert!(!trimmed(start, 80, |script| !script.probes).0.probes);
    }

    #[test]
    fn it_keeps_to_its_runs() {
        let (partly, used) = trimmed(long_script(), 3, puts_and_renames);
        assert!(used == 3 && puts_and_renames(&partly) && partly.steps.len() < 41);
    }

    #[test]
    fn a_loop_is_halved_while_that_keeps_the_coverage() {
        let mut looped = script(&[("put", Data::Int(1))]);
        looped.steps[1].iterations = 4000;
        assert_eq!(trimmed(looped, 80, |script| script.calls() > 300).0.steps[1].iterations, 500);
    }
}
