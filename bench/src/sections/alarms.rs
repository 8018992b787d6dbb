//! The same harnesses on the fixed versions, where they should find nothing.

use anyhow::Result;

use crate::binaries::Build;
use crate::engine::Engine;
use crate::markdown::{Table, duration};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::trials::Trials;

pub fn run(options: &Options) -> Result<String> {
    let mut table = Table::new("Engine", ["Fixed versions that passed", "Differences and crashes"]);
    for &engine in options.engines.as_deref().unwrap_or(&Engine::MICA) {
        let mut cases = Vec::new();
        if Engine::STATEFUL.contains(&engine) {
            cases.extend(options.cases("collections"));
        }
        if Engine::PARSING.contains(&engine) {
            cases.extend(options.cases("parsers"));
        }
        let trials = Trials {
            build: Build::Fixed,
            seeds: 1,
            limit: options.alarm_time,
            ..Trials::new(options, engine)
        };
        let mut alarms = Vec::new();
        for (case, seeds) in cases.iter().zip(trials.run(&cases)?) {
            match &seeds[0] {
                Outcome::TimedOut => {}
                Outcome::Found(find) => {
                    alarms.push(format!("`{}` after {}", case.name, duration(find.seconds)))
                }
                Outcome::Crashed(_) => alarms.push(format!("`{}` crashed", case.name)),
            }
        }
        let passed = format!("{} of {}", cases.len() - alarms.len(), cases.len());
        let alarms = if alarms.is_empty() { "none".to_owned() } else { alarms.join(", ") };
        table.row(engine.title(), [passed, alarms]);
    }
    Ok(table.finish(&format!("{} s of CPU time for each version and engine.", options.alarm_time)))
}
