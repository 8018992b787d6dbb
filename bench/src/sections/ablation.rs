//! What each idea in the search earns.

use anyhow::Result;

use crate::binaries::Build;
use crate::cases::{self, Case, LOCK};
use crate::options::Options;
use crate::page::{Table, duration, number};
use crate::summary::{found, mean_seconds, median_seconds};
use crate::trial::{Engine, Outcome, Trials};

/// The values of `MICA_WITHOUT`.
pub const IDEAS: [&str; 11] = [
    "reuse",
    "boundaries",
    "probes",
    "results",
    "loops",
    "swarm",
    "lend",
    "bait",
    "crossover",
    "counters",
    "masking",
];
/// The ideas that random mode does not have.
const COVERAGE_ONLY: [&str; 5] = ["lend", "bait", "crossover", "counters", "masking"];

pub fn run(options: &Options) -> Result<String> {
    let mut tables = Vec::new();
    for engine in options.engines(&Engine::MICA) {
        let mut cases = [options.cases.clone(), cases::bst()].concat();
        cases.extend((engine == Engine::Coverage).then_some(LOCK));
        let trials =
            |without| Trials { build: Build::Ablation, without, ..Trials::new(options, engine) }.run(&cases);
        let whole = trials(None)?;
        let headings = [&format!("Found, of {}", cases.len()), "Geometric mean", "Times as slow", "Lost"];
        let mut table = Table::new(engine.title(), headings);
        let mut row = |title: &str, outcomes: &[Vec<Outcome>]| {
            let mean = mean_seconds(outcomes, options.limit);
            let slower = number(mean / mean_seconds(&whole, options.limit));
            table.row(
                title,
                [found(outcomes).to_string(), duration(mean), slower, lost(&cases, &whole, outcomes)],
            );
        };
        row("Everything", &whole);
        for &idea in &options.without {
            if engine == Engine::Coverage || !COVERAGE_ONLY.contains(&idea) {
                row(&format!("Without `{idea}`"), &trials(Some(idea))?);
            }
        }
        tables.push(table.finish(&super::faults::note(options)));
    }
    Ok(tables.join("\n"))
}

/// The cases that the whole search finds and this one does not.
fn lost(cases: &[Case], whole: &[Vec<Outcome>], without: &[Vec<Outcome>]) -> String {
    let finds = |outcomes: &[Outcome]| median_seconds(outcomes).is_finite();
    let name = |case: Case| case.fault.map_or(format!("`{}`", case.name), |fault| format!("BST {fault}"));
    let lost = (0..cases.len()).filter(|&at| finds(&whole[at]) && !finds(&without[at]));
    lost.map(|at| name(cases[at])).collect::<Vec<_>>().join(", ")
}
