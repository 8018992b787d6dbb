//! Time to the published bugs in collections, and to the lock's.

use anyhow::Result;

use super::race::{Column, Race};
use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{BLANK, duration};
use crate::options::Options;
use crate::outcome::{Find, Outcome};
use crate::summary::{mean_of, median};

pub fn collections(options: &Options) -> Result<String> {
    let race = Race::run(options, &options.cases("collections"), &Engine::STATEFUL)?;
    let mut table = race.table("Bug");
    race.add_totals(&mut table);
    race.add_speed_up(&mut table, Engine::Derived, "the derived target");
    table.row("Start-up, not counted above", race.columns.iter().map(start_up));
    let with_shrinking = race.columns.iter().map(|column| with_shrinking(column, race.limit));
    table.row("Geometric mean with shrinking", with_shrinking);
    Ok(table.finish(&race.note()))
}

fn start_up(column: &Column) -> String {
    if !column.engine.is_libfuzzer() {
        return BLANK.to_owned();
    }
    let finds = column.outcomes.iter().flatten().filter_map(Outcome::find);
    duration(median(finds.map(|find| find.start_up).collect()))
}

fn with_shrinking(column: &Column, limit: u32) -> String {
    if column.engine != Engine::Random {
        return BLANK.to_owned();
    }
    let total = |find: &Find| Some(find.seconds + find.shrunk.as_ref()?.seconds);
    duration(mean_of(&column.outcomes, limit, total))
}

pub fn lock(options: &Options) -> Result<String> {
    let race =
        Race::run(options, &[Case::named("lock")], &[Engine::Random, Engine::Coverage, Engine::Derived])?;
    Ok(race.table("Bug").finish(&race.note()))
}
