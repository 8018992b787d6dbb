//! Time to the published faults, and to the lock's.

use anyhow::Result;

use crate::cases::{Case, LOCK};
use crate::options::Options;
use crate::page::{Table, duration, number};
use crate::summary::{found, mean_of, mean_seconds, median, time_cell};
use crate::trial::{Engine, Find, Outcome, Trials};

/// One engine's outcomes, by case and seed.
pub struct Column {
    pub engine: Engine,
    pub outcomes: Vec<Vec<Outcome>>,
}

/// Runs each engine on each case, and makes a row of median times for each case.
pub fn race(options: &Options, cases: &[Case], engines: &[Engine]) -> Result<(Table, Vec<Column>)> {
    let column = |engine| Ok(Column { engine, outcomes: Trials::new(options, engine).run(cases)? });
    let columns = options.engines(engines).into_iter().map(column).collect::<Result<Vec<_>>>()?;
    let mut table = Table::new("Fault", columns.iter().map(|column| column.engine.title()));
    for (at, case) in cases.iter().enumerate() {
        table.row(case.title, columns.iter().map(|column| time_cell(&column.outcomes[at], options.limit)));
    }
    Ok((table, columns))
}

pub fn note(options: &Options) -> String {
    format!("Median CPU time over {} seeds, with a limit of {} s.", options.seeds, options.limit)
}

pub fn published(options: &Options) -> Result<String> {
    let (mut table, columns) = race(options, &options.cases, &Engine::ALL)?;
    let mean = |column: &Column| mean_seconds(&column.outcomes, options.limit);
    table.row(
        &format!("**Found in {} s, of {}**", options.limit, options.cases.len()),
        columns.iter().map(|column| format!("**{}**", found(&column.outcomes))),
    );
    table.row("Geometric mean", columns.iter().map(|column| duration(mean(column))));
    if let Some(derived) = columns.iter().find(|column| column.engine == Engine::Derived) {
        let ratio = |column| format!("**{}**", number(mean(derived) / mean(column)));
        table.row("**Times as fast as the derived target**", columns.iter().map(ratio));
    }
    table.row("Start-up, not counted above", columns.iter().map(start_up));
    table.row(
        "Geometric mean with shrinking",
        columns.iter().map(|column| with_shrinking(column, options.limit)),
    );
    Ok(table.finish(&note(options)))
}

fn start_up(column: &Column) -> String {
    let finds = column.outcomes.iter().flatten().filter_map(Outcome::find);
    duration(median(finds.filter(|_| column.engine.is_libfuzzer()).map(|find| find.start_up).collect()))
}

fn with_shrinking(column: &Column, limit: u32) -> String {
    let total = |find: &Find| Some(find.seconds + find.shrunk.as_ref()?.seconds);
    if column.engine == Engine::Random {
        duration(mean_of(&column.outcomes, limit, total))
    } else {
        "–".to_owned()
    }
}

pub fn lock(options: &Options) -> Result<String> {
    let (table, _) = race(options, &[LOCK], &[Engine::Random, Engine::Coverage, Engine::Derived])?;
    Ok(table.finish(&note(options)))
}
