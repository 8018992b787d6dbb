//! `cargo mica coverage`.

use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;

use super::inputs::files_at;
use super::outcome::Outcome;
use crate::coverage::{self, Coverage, CoverageOptions, Fraction, SourceFile};
use crate::files;
use crate::project::{Project, Selection};
use crate::terminal::console;
use crate::terminal::figures::grouped;

/// The most rows in the table, and in each list.
const MOST_ROWS: usize = 20;
/// The most ranges of lines that are shown for one file.
const MOST_RANGES: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica coverage sets\n  cargo mica coverage sets corpus/sets\n  cargo mica coverage sets --crate hashbrown"
)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
    /// Files or folders [default: fuzz/corpus/NAME and corpus/NAME]
    #[arg(value_name = "FILE")]
    given: Vec<PathBuf>,
    /// Print one line of JSON for each source file, with nothing left out
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: CoverageOptions,
}

/// Like a report, a measurement is a job done even if an input fails.
pub fn run(args: Args) -> Result<Outcome> {
    let project = Project::find(&args.selection)?;
    let inputs = if args.given.is_empty() { coverage::corpus_of(&project)? } else { files_at(&args.given)? };
    let coverage = Coverage::measure(&project, &inputs, &args.options)?;
    console::status("Replayed", coverage.inputs());
    if args.json {
        for file in &coverage.files {
            print_json(file);
        }
        return Ok(Outcome::Done);
    }

    print_table(&coverage);
    print_list("Functions never called", &functions_never_called(&coverage));
    print_list("Lines never run", &lines_never_run(&coverage));
    if args.given.is_empty() && project.has_test() && coverage.lines().missed() > 0 {
        let command =
            format!("cargo mica report {} --coverage{}", project.argument(), args.options.arguments());
        console::next("To see those lines on a page", command);
    }
    Ok(Outcome::Done)
}

fn print_json(file: &SourceFile) {
    console::result(json!({
        "file": files::shown(&file.place.path),
        "crate": file.place.crate_name,
        "lines": file.lines,
        "functions": file.functions,
        "never_called": file.never_called,
        "never_run": file.never_run,
    }));
}

fn print_table(coverage: &Coverage) {
    let (shown, rest) = coverage.files.split_at(coverage.files.len().min(MOST_ROWS));
    let row = |label: &str, lines: Fraction, functions: Fraction| {
        [label.to_owned(), format!("{lines} {:>4}", lines.percent()), functions.to_string()]
    };
    let mut rows = vec![["file", "lines reached", "functions called"].map(String::from)];
    for file in shown {
        rows.push(row(&file.place.label, file.lines, file.functions));
    }
    if !rest.is_empty() {
        let lines = rest.iter().map(|file| file.lines).sum();
        let functions = rest.iter().map(|file| file.functions).sum();
        rows.push(row(&format!("{} more", grouped(rest.len())), lines, functions));
    }
    if coverage.files.len() > 1 {
        rows.push(row("total", coverage.lines(), coverage.functions()));
    }

    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let [label_width, lines_width, functions_width] = [0, 1, 2].map(width);
    console::result("");
    for [label, lines, functions] in &rows {
        console::result(format!(
            "{label:label_width$}  {lines:>lines_width$}  {functions:>functions_width$}"
        ));
    }
}

/// A place in the source, and what there is to say of it.
type Row = (String, String);

fn functions_never_called(coverage: &Coverage) -> Vec<Row> {
    let mut rows = Vec::new();
    for file in &coverage.files {
        for function in &file.never_called {
            rows.push((format!("{}:{}", file.place.label, function.line), function.name.clone()));
        }
    }
    rows
}

fn lines_never_run(coverage: &Coverage) -> Vec<Row> {
    let mut rows = Vec::new();
    for file in coverage.files.iter().filter(|file| !file.never_run.is_empty()) {
        let mut ranges: Vec<_> = file.never_run.iter().take(MOST_RANGES).map(ToString::to_string).collect();
        if file.never_run.len() > MOST_RANGES {
            ranges.push(format!("and {} more", grouped(file.never_run.len() - MOST_RANGES)));
        }
        rows.push((file.place.label.clone(), ranges.join(", ")));
    }
    rows
}

fn print_list(title: &str, rows: &[Row]) {
    if rows.is_empty() {
        return;
    }
    let (shown, rest) = rows.split_at(rows.len().min(MOST_ROWS));
    let width = shown.iter().map(|(place, _)| place.chars().count()).max().unwrap_or(0);
    console::result(format!("\n{title}:"));
    for (place, text) in shown {
        console::result(format!("  {place:width$}  {text}"));
    }
    if !rest.is_empty() {
        console::result(format!("  and {} more, which --json lists", grouped(rest.len())));
    }
}
