//! Shrinking failures that need thousands of elements.

use anyhow::Result;

use crate::cases::{FULL_SET, IMBL, ROARING_SUB};
use crate::options::Options;
use crate::page::{Table, count, duration};
use crate::summary::median;
use crate::trial::{Engine, Shrunk, Trials};

pub fn run(options: &Options) -> Result<String> {
    let cases = [FULL_SET, ROARING_SUB, IMBL];
    let mut table = Table::new("Fault", ["Seeds that found it", "Time to shrink", "Lines of Rust", "Calls"]);
    for (case, outcomes) in cases.iter().zip(Trials::new(options, Engine::Random).run(&cases)?) {
        let shrunk: Vec<_> = outcomes.iter().filter_map(|outcome| outcome.find()?.shrunk.as_ref()).collect();
        let cell = |show: fn(f64) -> String, figure: fn(&Shrunk) -> f64| {
            let figures: Vec<_> = shrunk.iter().copied().map(figure).collect();
            match figures.iter().copied().reduce(f64::max) {
                Some(worst) => format!("{} ({})", show(median(figures)), show(worst)),
                None => "–".to_owned(),
            }
        };
        let cells = [
            format!("{} of {}", shrunk.len(), outcomes.len()),
            cell(duration, |shrunk| shrunk.seconds),
            cell(count, |shrunk| program_lines(&shrunk.report) as f64),
            cell(count, |shrunk| shrunk.calls as f64),
        ];
        table.row(case.title, cells);
    }
    let note =
        format!("Medians, with the worst in brackets. Search and shrinking share {} s.", options.limit);
    Ok(table.finish(&note))
}

/// The program is the report's first indented block.
fn program_lines(report: &str) -> usize {
    let indented = |line: &&str| line.starts_with("    ");
    report.lines().skip_while(|line| !indented(line)).take_while(indented).count()
}
