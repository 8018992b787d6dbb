//! Time to the published bugs in collections, and to the lock's.

use anyhow::Result;

use super::race::{Column, Race};
use crate::cases::{Case, NEED_LARGE_VALUES};
use crate::engine::Engine;
use crate::markdown::{BLANK, duration};
use crate::options::Options;
use crate::outcome::Find;
use crate::summary::{mean_of, time_cell};
use crate::verdicts::Verdicts;

const TIMES_THE_DERIVED_TARGET: f64 = 10.0;
const MOST_TIMES_RANDOM_MODE: f64 = 1.5;
const LOCK_SECONDS: f64 = 2.0;

pub fn collections(options: &Options) -> Result<String> {
    let race = Race::run(options, &options.cases("collections"), &Engine::STATEFUL)?;
    let mut table = race.table("Bug");
    race.add_totals(&mut table);
    race.add_speed_up(&mut table, Engine::Derived, "the derived target");
    let with_shrinking = race.columns.iter().map(|column| with_shrinking(column, race.limit));
    table.row("Geometric mean with shrinking", with_shrinking);
    Ok(format!("{}{}", table.finish(&race.note()), judge_collections(&race)))
}

fn with_shrinking(column: &Column, limit: u32) -> String {
    if column.engine != Engine::Random {
        return BLANK.to_owned();
    }
    let total = |find: &Find| Some(find.seconds + find.shrunk.as_ref()?.seconds);
    duration(mean_of(&column.outcomes, limit, total))
}

fn judge_collections(race: &Race) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for mica in race.columns.iter().filter(|column| column.engine.is_mica()) {
        let mode = mica.engine.name();
        let missed = race.names(|index| !mica.has_found(index));
        verdicts.add_each(&format!("All are found in {mode} mode"), race.cases.len(), &missed);
        if let Some(derived) = race.column(Engine::Derived) {
            let ratio = race.mean(derived) / race.mean(mica);
            let target =
                format!("In {mode} mode, {TIMES_THE_DERIVED_TARGET} times as fast as the derived target");
            verdicts.add(&target, ratio >= TIMES_THE_DERIVED_TARGET, &format!("{ratio:.1}"));
        }
    }
    if let Some(coverage) = race.column(Engine::Coverage)
        && let Some(random) = race.column(Engine::Random)
    {
        let ratio = race.mean(coverage) / race.mean(random);
        let target = format!("Coverage mode takes at most {MOST_TIMES_RANDOM_MODE} times random mode's time");
        verdicts.add(&target, ratio <= MOST_TIMES_RANDOM_MODE, &format!("{ratio:.2}"));

        let is_large = |index: usize| NEED_LARGE_VALUES.contains(&race.cases[index].name);
        let missed = race.names(|index| is_large(index) && coverage.seconds(index) >= random.seconds(index));
        let target = "Coverage mode is sooner than random mode on the bugs that need large values";
        verdicts.add_each(target, race.names(is_large).len(), &missed);
    }
    verdicts
}

pub fn lock(options: &Options) -> Result<String> {
    let race =
        Race::run(options, &[Case::named("lock")], &[Engine::Random, Engine::Coverage, Engine::Derived])?;
    let mut verdicts = Verdicts::default();
    if let Some(coverage) = race.column(Engine::Coverage) {
        let target = format!("Coverage mode opens it in under {LOCK_SECONDS} s");
        let time = time_cell(&coverage.outcomes[0], race.limit);
        verdicts.add(&target, coverage.seconds(0) < LOCK_SECONDS, &time);
    }
    Ok(format!("{}{verdicts}", race.table("Bug").finish(&race.note())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coverage_mode_is_held_to_random_mode() {
        let mut coverage = [0.5; 14];
        coverage[13] = 1.0;
        let race =
            Race::of_seconds("collections", &[(Engine::Random, &[1.0; 14]), (Engine::Coverage, &coverage)]);
        let verdicts = judge_collections(&race).to_string();
        assert!(verdicts.contains("random mode's time: met (0.53)"), "{verdicts}");
        assert!(verdicts.contains("large values: **missed** (2 of 3; not `imbl`)"), "{verdicts}");
    }
}
