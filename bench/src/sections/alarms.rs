//! The same harnesses on the fixed versions, where they should find nothing.

use anyhow::Result;

use crate::binaries::Build;
use crate::options::Options;
use crate::page::{Table, duration};
use crate::trial::{Engine, Outcome, Trials};

pub fn run(options: &Options) -> Result<String> {
    let mut table = Table::new("Engine", ["Fixed versions that passed", "Differences and crashes"]);
    for engine in options.engines_or(&Engine::MICA) {
        let trials = Trials {
            build: Build::Fixed,
            seeds: 1,
            limit: options.alarm_time,
            ..Trials::new(options, engine)
        };
        let outcomes = trials.run(&options.cases)?.into_iter().flatten();
        let alarm = |(case, outcome): (&crate::cases::Case, Outcome)| match outcome {
            Outcome::TimedOut => None,
            Outcome::Found(find) => Some(format!("`{}` after {}", case.name, duration(find.seconds))),
            Outcome::Crashed(_) => Some(format!("`{}` crashed", case.name)),
        };
        let alarms: Vec<_> = options.cases.iter().zip(outcomes).filter_map(alarm).collect();
        let passed = format!("{} of {}", options.cases.len() - alarms.len(), options.cases.len());
        table
            .row(engine.title(), [passed, if alarms.is_empty() { "none".into() } else { alarms.join(", ") }]);
    }
    Ok(table.finish(&format!("{} s of CPU time for each version and engine.", options.alarm_time)))
}
