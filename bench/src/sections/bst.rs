//! The eight faults of Hughes's BST.

use anyhow::Result;

use super::faults;
use crate::cases;
use crate::options::Options;
use crate::page::{Table, count, number};
use crate::trial::{Engine, Find, Outcome, Trials};

pub fn run(options: &Options) -> Result<String> {
    let cases = cases::bst();
    let mut table = Table::new("Fault", cases.iter().map(|case| case.title));
    for engine in options.engines(&[Engine::Random, Engine::Machine]) {
        let outcomes = Trials { seeds: options.bst_seeds, ..Trials::new(options, engine) }.run(&cases)?;
        let mut row = |what: &str, show: fn(f64) -> String, figure: fn(&Find) -> Option<u64>| {
            table.row(
                &format!("{}: {what}", engine.title()),
                outcomes.iter().map(|seeds| show(mean(seeds, figure))),
            );
        };
        row("programs", number, |find| Some(find.effort?.programs));
        row("calls", count, |find| Some(find.effort?.calls));
        if engine == Engine::Random {
            row("calls after shrinking", number, |find| Some(find.shrunk.as_ref()?.calls));
        }
    }
    let efforts = table.finish(&format!("Means over {} seeds.", options.bst_seeds));
    let (times, _) = faults::race(options, &cases, &Engine::ALL)?;
    Ok(format!("{efforts}\n{}", times.finish(&faults::note(options))))
}

/// There is no mean unless every seed found the fault.
fn mean(seeds: &[Outcome], figure: fn(&Find) -> Option<u64>) -> f64 {
    let sum: Option<u64> = seeds.iter().map(|outcome| outcome.find().and_then(figure)).sum();
    sum.map_or(f64::INFINITY, |sum| sum as f64 / seeds.len() as f64)
}
