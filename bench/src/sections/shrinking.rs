//! Shrinking failures that need thousands of elements.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{BLANK, Table, count, duration};
use crate::options::Options;
use crate::outcome::Shrunk;
use crate::summary::median;
use crate::trials::Trials;
use crate::verdicts::Verdicts;

const MOST_SECONDS: f64 = 5.0;
const MOST_LINES: usize = 15;

pub fn run(options: &Options) -> Result<String> {
    let cases = ["full_set", "roaring_sub", "imbl"].map(Case::named);
    let mut table = Table::new("Bug", ["Seeds that found it", "Time to shrink", "Lines of Rust", "Calls"]);
    let mut missed = Vec::new();
    for (case, outcomes) in cases.iter().zip(Trials::new(options, Engine::Random).run(&cases)?) {
        let shrunk: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.find()?.shrunk.as_ref()).collect();
        let cells = [
            format!("{} of {}", shrunk.len(), outcomes.len()),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.seconds), duration),
            median_and_worst(shrunk.iter().map(|shrunk| program_lines(&shrunk.report) as f64), count),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.calls as f64), count),
        ];
        table.row(case.title, cells);
        let is_short_and_quick =
            |shrunk: &Shrunk| shrunk.seconds < MOST_SECONDS && program_lines(&shrunk.report) <= MOST_LINES;
        let good_seeds = shrunk.iter().filter(|shrunk| is_short_and_quick(shrunk)).count();
        if 2 * good_seeds <= outcomes.len() {
            missed.push(case.name);
        }
    }
    let mut verdicts = Verdicts::default();
    let target = format!("Most seeds shrink in under {MOST_SECONDS} s, to at most {MOST_LINES} lines");
    verdicts.add_each(&target, cases.len(), &missed);
    let note =
        format!("Medians, with the worst in brackets. Search and shrinking share {} s.", options.limit());
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

fn median_and_worst(figures: impl Iterator<Item = f64>, show: fn(f64) -> String) -> String {
    let figures: Vec<_> = figures.collect();
    match figures.iter().copied().reduce(f64::max) {
        Some(worst) => format!("{} ({})", show(median(figures)), show(worst)),
        None => BLANK.to_owned(),
    }
}

/// The program is the report's first indented block.
fn program_lines(report: &str) -> usize {
    let indented = |line: &&str| line.starts_with("    ");
    report.lines().skip_while(|line| !indented(line)).take_while(indented).count()
}
