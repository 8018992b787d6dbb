//! The published bugs in stores, caches, allocators and graphs: how soon and how surely each mode finds them, and
//! how short they shrink.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{Table, count};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::stopwatch::AfterStop;
use crate::summary::{median, median_and_worst, median_time};
use crate::trials::Trials;
use crate::verdicts::Verdicts;

/// A bug must be found on this many seeds of [`OF_SEEDS`].
const FEWEST_SEEDS: usize = 4;
const OF_SEEDS: usize = 5;
const MOST_LINES: f64 = 15.0;

/// One mode's outcomes, by case and seed.
struct Mode {
    engine: Engine,
    outcomes: Vec<Vec<Outcome>>,
}

pub fn run(options: &Options) -> Result<String> {
    let cases = options.cases("systems");
    let mut modes = Vec::new();
    for engine in options.engines(&Engine::MICA) {
        let trials = Trials { after_find: AfterStop::Wait, ..Trials::new(options, engine) };
        modes.push(Mode { engine, outcomes: trials.run(&cases)? });
    }
    let note = format!(
        "Medians over {} seeds, with the most lines in brackets. Search and shrinking share {} s of CPU time.",
        options.seeds,
        options.limit()
    );
    Ok(format!("{}{}", table(&cases, &modes, options.limit()).finish(&note), judge(&cases, &modes)))
}

fn table(cases: &[Case], modes: &[Mode], limit: u32) -> Table {
    let headings = modes.iter().flat_map(|mode| [mode.engine.title(), "Seeds", "Lines"]);
    let mut table = Table::new("Bug", headings);
    for (index, case) in cases.iter().enumerate() {
        table.row(case.title, modes.iter().flat_map(|mode| cells(&mode.outcomes[index], limit)));
    }
    table
}

fn cells(outcomes: &[Outcome], limit: u32) -> [String; 3] {
    let seeds = format!("{} of {}", finds(outcomes), outcomes.len());
    [median_time(outcomes, limit), seeds, median_and_worst(lines(outcomes).into_iter(), count)]
}

fn judge(cases: &[Case], modes: &[Mode]) -> Verdicts {
    let mut verdicts = Verdicts::default();
    for mode in modes {
        let mut seldom = Vec::new();
        let mut long = Vec::new();
        for (case, outcomes) in cases.iter().zip(&mode.outcomes) {
            if finds(outcomes) * OF_SEEDS < outcomes.len() * FEWEST_SEEDS {
                seldom.push(case.name);
            }
            if finds(outcomes) == 0 || median(lines(outcomes)) > MOST_LINES {
                long.push(case.name);
            }
        }
        let name = mode.engine.name();
        let target = format!("In {name} mode, each is found on {FEWEST_SEEDS} seeds of {OF_SEEDS}");
        verdicts.add_each(&target, cases.len(), &seldom);
        let target = format!("In {name} mode, most finds of each shrink to at most {MOST_LINES} lines");
        verdicts.add_each(&target, cases.len(), &long);
    }
    verdicts
}

fn finds(outcomes: &[Outcome]) -> usize {
    outcomes.iter().filter_map(Outcome::find).count()
}

/// The lines of each find. One that was not shrunk within the limit counts as infinitely long.
fn lines(outcomes: &[Outcome]) -> Vec<f64> {
    let finds = outcomes.iter().filter_map(Outcome::find);
    finds.map(|find| find.program_lines().map_or(f64::INFINITY, |lines| lines as f64)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outcome::Find;

    fn shrunk_to(lines: usize) -> Outcome {
        let report = format!("They disagree:\n\n{}\n    left: 1\n", "    call();\n".repeat(lines));
        Outcome::Found(Find { seconds: 2.0, report: Some(report), ..Find::default() })
    }

    #[test]
    fn rare_finds_and_long_or_unshrunk_programs_miss_their_targets() {
        let unshrunk = Outcome::Found(Find::default());
        let good = vec![shrunk_to(3), shrunk_to(15), shrunk_to(15), shrunk_to(40), Outcome::TimedOut];
        let rare = vec![shrunk_to(3), shrunk_to(3), shrunk_to(3), Outcome::TimedOut, Outcome::TimedOut];
        assert_eq!(cells(&good, 10), ["2.0 s", "4 of 5", "15 (40)"]);

        let cases = ["cached", "jammdb", "petgraph", "qp_trie"].map(Case::named);
        let outcomes = vec![good, rare, vec![shrunk_to(16); 5], vec![unshrunk; 5]];
        let verdicts = judge(&cases, &[Mode { engine: Engine::Coverage, outcomes }]).to_string();
        assert!(verdicts.contains("of 5: **missed** (3 of 4; not `jammdb`)"), "{verdicts}");
        assert!(verdicts.contains("lines: **missed** (2 of 4; not `petgraph`, `qp_trie`)"), "{verdicts}");
    }
}
