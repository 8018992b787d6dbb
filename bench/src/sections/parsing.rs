//! Time to solve the puzzles and to find the bugs in parsers, against plain libFuzzer targets.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::race::Race;
use crate::binaries;
use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::options::Options;
use crate::process;

/// The CPU seconds for a puzzle, unless the user sets a limit.
const PUZZLE_LIMIT: u32 = 5;

pub fn puzzles(options: &Options) -> Result<String> {
    let limit = options.limit.unwrap_or(PUZZLE_LIMIT);
    tables(options, &options.cases("puzzles"), "Puzzle", limit, HeadStart::Nothing)
}

pub fn parsers(options: &Options) -> Result<String> {
    parsers_with(options, HeadStart::Nothing)
}

pub fn dictionary(options: &Options) -> Result<String> {
    parsers_with(options, HeadStart::Dictionary)
}

pub fn samples(options: &Options) -> Result<String> {
    parsers_with(options, HeadStart::Samples)
}

fn parsers_with(options: &Options, head_start: HeadStart) -> Result<String> {
    let cases = options.cases("parsers");
    if head_start != HeadStart::Nothing {
        write_inputs(&cases)?;
    }
    tables(options, &cases, "Bug", options.limit(), head_start)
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
fn tables(
    options: &Options,
    cases: &[Case],
    heading: &str,
    limit: u32,
    head_start: HeadStart,
) -> Result<String> {
    let mut engines = Engine::PARSING.to_vec();
    if head_start != HeadStart::Nothing {
        engines.retain(|engine| engine.is_libfuzzer());
    }
    let (set_aside, tuned): (Vec<Case>, Vec<Case>) = cases.iter().partition(|case| case.set_aside);
    let mut tables = Vec::new();
    for (heading, cases) in [(heading.to_owned(), tuned), (format!("{heading}, set aside"), set_aside)] {
        if cases.is_empty() {
            continue;
        }
        let race = Race::run_with(options, &cases, &engines, limit, head_start)?;
        let mut table = race.table(&heading);
        race.add_totals(&mut table);
        race.add_speed_up(&mut table, Engine::Plain, "the plain target");
        tables.push(table.finish(&race.note()));
    }
    Ok(tables.join("\n"))
}
