//! Time to solve the puzzles and to find the bugs in parsers, against plain libFuzzer targets.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::race::{Column, Race};
use crate::binaries;
use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::options::Options;
use crate::process;
use crate::summary::found;
use crate::verdicts::Verdicts;

/// The CPU seconds for a puzzle, unless the user sets a limit.
const PUZZLE_LIMIT: u32 = 5;
const PERCENT_OF_PUZZLES: usize = 90;
const TIMES_THE_PLAIN_TARGET: f64 = 3.0;

pub fn puzzles(options: &Options) -> Result<String> {
    let limit = options.limit.unwrap_or(PUZZLE_LIMIT);
    let race =
        Race::run_with(options, &options.cases("puzzles"), &Engine::PARSING, limit, HeadStart::Nothing)?;
    Ok(format!("{}{}", tables(&race, "Puzzle"), judge_puzzles(&race)))
}

pub fn parsers(options: &Options) -> Result<String> {
    let race = Race::run(options, &options.cases("parsers"), &Engine::PARSING)?;
    Ok(format!("{}{}", tables(&race, "Bug"), judge_parsers(&race)))
}

pub fn dictionary(options: &Options) -> Result<String> {
    parsers_with(options, HeadStart::Dictionary)
}

pub fn samples(options: &Options) -> Result<String> {
    parsers_with(options, HeadStart::Samples)
}

fn parsers_with(options: &Options, head_start: HeadStart) -> Result<String> {
    let cases = options.cases("parsers");
    write_inputs(&cases)?;
    let engines = [Engine::Coverage, Engine::Plain, Engine::ValueProfile];
    let race = Race::run_with(options, &cases, &engines, options.limit(), head_start)?;
    Ok(format!("{}{}", tables(&race, "Bug"), judge_head_start(&race)))
}

/// Writes each case's dictionary and samples anew, so that none is left from an earlier version of the case.
fn write_inputs(cases: &[Case]) -> Result<()> {
    let writer = binaries::inputs_writer()?;
    for &case in cases {
        let folder = HeadStart::folder(case);
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        let mut command = process::command(&writer);
        let status = command.arg(case.name).current_dir(&folder).status().context("cannot run the writer")?;
        ensure!(status.success(), "cannot write the inputs of {} to {}", case.name, folder.display());
    }
    Ok(())
}

/// Makes one table for the cases that the search is tuned on, and another for those that are set aside.
fn tables(race: &Race, heading: &str) -> String {
    let mut tables = Vec::new();
    for (set_aside, remark) in [(false, ""), (true, ", set aside")] {
        let part = race.part(|case| case.set_aside == set_aside);
        if part.cases.is_empty() {
            continue;
        }
        let mut table = part.table(&format!("{heading}{remark}"));
        part.add_totals(&mut table);
        part.add_speed_up(&mut table, Engine::Plain, "the plain target");
        tables.push(table.finish(&part.note()));
    }
    tables.join("\n")
}

/// Coverage mode, and the plain target with and without a value profile. A target counts the better of those two.
struct Rivals<'a> {
    race: &'a Race,
    coverage: &'a Column,
    plain: Vec<&'a Column>,
}

impl<'a> Rivals<'a> {
    /// Gives `None` unless both sides ran.
    fn of(race: &'a Race) -> Option<Self> {
        let plain: Vec<_> = race.columns.iter().filter(|column| !column.engine.is_mica()).collect();
        if plain.is_empty() || race.cases.is_empty() {
            return None;
        }
        Some(Self { race, coverage: race.column(Engine::Coverage)?, plain })
    }

    fn plain_seconds(&self, index: usize) -> f64 {
        self.plain.iter().map(|column| column.seconds(index)).fold(f64::INFINITY, f64::min)
    }

    fn found_by_plain(&self) -> usize {
        self.race.names(|index| self.plain_seconds(index).is_finite()).len()
    }

    /// How many times as fast coverage mode is, in the geometric mean.
    fn speed_up(&self) -> f64 {
        let plain = self.plain.iter().map(|column| self.race.mean(column)).fold(f64::INFINITY, f64::min);
        plain / self.race.mean(self.coverage)
    }

    fn judge_finds(&self, verdicts: &mut Verdicts) {
        let missed =
            self.race.names(|index| self.plain_seconds(index).is_finite() && !self.coverage.has_found(index));
        verdicts.add_each(
            "Coverage mode finds all that a plain target finds",
            self.found_by_plain(),
            &missed,
        );
    }
}

fn judge_puzzles(race: &Race) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for (set_aside, which) in [(false, "that it was tuned on"), (true, "that are set aside")] {
        let part = race.part(|case| case.set_aside == set_aside);
        let total = part.cases.len();
        if let Some(coverage) = part.column(Engine::Coverage)
            && total > 0
        {
            let solved = found(&coverage.outcomes);
            let target = format!("Coverage mode solves {PERCENT_OF_PUZZLES}% of the puzzles {which}");
            verdicts.add(
                &target,
                100 * solved >= PERCENT_OF_PUZZLES * total,
                &format!("{solved} of {total}"),
            );
        }
    }
    if let Some(rivals) = Rivals::of(race) {
        rivals.judge_finds(&mut verdicts);
    }
    verdicts
}

fn judge_parsers(race: &Race) -> Verdicts {
    let mut verdicts = Verdicts::default();
    let Some(rivals) = Rivals::of(race) else { return verdicts };
    rivals.judge_finds(&mut verdicts);
    let by_coverage = found(&rivals.coverage.outcomes);
    let by_plain = rivals.found_by_plain();
    let figures = format!("{by_coverage} against {by_plain}");
    verdicts.add("It finds more than the plain targets together", by_coverage > by_plain, &figures);
    let speed_up = rivals.speed_up();
    let target = format!("It is {TIMES_THE_PLAIN_TARGET} times as fast as the faster plain target");
    verdicts.add(&target, speed_up >= TIMES_THE_PLAIN_TARGET, &format!("{speed_up:.2}"));
    verdicts
}

fn judge_head_start(race: &Race) -> Verdicts {
    let mut verdicts = Verdicts::default();
    let Some(rivals) = Rivals::of(race) else { return verdicts };
    let speed_up = rivals.speed_up();
    let target = "Coverage mode is no later than the faster plain target, in the geometric mean";
    verdicts.add(target, speed_up >= 1.0, &format!("{speed_up:.2} times as fast"));
    let later = race.names(|index| rivals.coverage.seconds(index) > rivals.plain_seconds(index));
    verdicts.add_each(
        "It is no later on each bug that a plain target finds",
        rivals.found_by_plain(),
        &later,
    );
    verdicts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coverage_mode_is_held_to_the_better_plain_target() {
        const NEVER: f64 = f64::INFINITY;
        let race = Race::of_seconds(
            "parsers",
            &[
                (Engine::Coverage, &[0.01, NEVER, 0.01]),
                (Engine::Plain, &[NEVER, NEVER, NEVER]),
                (Engine::ValueProfile, &[0.1, 1.0, NEVER]),
            ],
        );
        let verdicts = judge_parsers(&race).to_string();
        assert!(verdicts.contains("target finds: **missed** (1 of 2; not `base64`)"), "{verdicts}");
        assert!(verdicts.contains("together: **missed** (2 against 2)"), "{verdicts}");
        assert!(verdicts.contains("faster plain target: met (10.00)"), "{verdicts}");
    }
}
