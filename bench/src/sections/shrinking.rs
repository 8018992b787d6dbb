//! Shrinking failures that need thousands of elements.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{BLANK, Table, count, duration};
use crate::options::Options;
use crate::summary::median;
use crate::trials::Trials;

pub fn run(options: &Options) -> Result<String> {
    let cases = ["full_set", "roaring_sub", "imbl"].map(Case::named);
    let mut table = Table::new("Bug", ["Seeds that found it", "Time to shrink", "Lines of Rust", "Calls"]);
    for (case, outcomes) in cases.iter().zip(Trials::new(options, Engine::Random).run(&cases)?) {
        let shrunk: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.find()?.shrunk.as_ref()).collect();
        let cells = [
            format!("{} of {}", shrunk.len(), outcomes.len()),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.seconds), duration),
            median_and_worst(shrunk.iter().map(|shrunk| program_lines(&shrunk.report) as f64), count),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.calls as f64), count),
        ];
        table.row(case.title, cells);
    }
    let note =
        format!("Medians, with the worst in brackets. Search and shrinking share {} s.", options.limit());
    Ok(table.finish(&note))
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
