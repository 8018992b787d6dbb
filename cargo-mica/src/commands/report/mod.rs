//! `cargo mica report`: observations, summed up on one HTML page.

mod attention;
mod charts;
mod coverage;
mod failure;
mod observations;
mod page;
mod prose;
mod summary;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use self::attention::{Concern, Level};
use self::observations::Observations;
use self::page::Page;
use self::summary::Check;
use super::outcome::Outcome;
use crate::coverage::{Coverage, CoverageOptions};
use crate::project::{Name, Project, Selection};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::{children, config, files};

/// The most damaged lines that get a warning each. The rest are counted.
const MOST_WARNINGS: usize = 20;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica report sets\n  cargo mica report sets --coverage\n  cargo mica report --from observations.jsonl"
)]
pub struct Args {
    /// The test file tests/NAME.rs, which is run with observations on
    #[arg(required_unless_present = "from")]
    name: Option<Name>,
    /// The workspace member, if NAME alone does not tell
    #[arg(short, long, conflicts_with = "from")]
    package: Option<String>,
    /// Run nothing, and read this file that MICA_OBSERVE wrote, or every .jsonl file in this folder
    #[arg(long, value_name = "PATH")]
    from: Option<PathBuf>,
    /// Where to write the page [default: target/mica/NAME.html, or beside the path of --from]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Add the functions and lines that the corpus never reaches, as `cargo mica coverage` finds them
    #[arg(long, requires = "name")]
    coverage: bool,
    #[command(flatten)]
    coverage_options: CoverageOptions,
    /// Arguments for the test binary, such as the name of one test
    #[arg(last = true, conflicts_with = "from")]
    test_args: Vec<String>,
}

/// Where the observations are.
struct Source {
    path: PathBuf,
    title: String,
    /// Whether a `cargo test` that was run for them failed.
    test_failed: bool,
}

/// A page that shows a failure is a job done, so the outcome is never a found bug.
pub fn run(args: Args) -> Result<Outcome> {
    let coverage = measure_coverage(&args)?;
    let source = match (args.from, args.name) {
        (Some(path), name) => existing_source(path, name),
        (None, Some(name)) => run_test(&Selection { name, package: args.package }, &args.test_args)?,
        (None, None) => unreachable!("clap requires one of them"),
    };
    let inputs = observation_files(&source.path)?;
    let output = args.output.unwrap_or_else(|| default_output(&source.path));
    ensure!(
        !is_among(&output, &inputs),
        "the page would overwrite the observations in {}; give another --output",
        files::shown(&output)
    );

    let observations = read(&inputs)?;
    let checks = summary::checks(&observations.cases);
    ensure!(!checks.is_empty(), "there are no observations in {}", files::shown(&source.path));
    let concerns = attention::concerns(&checks, &observations.damage, source.test_failed);
    let page =
        Page { title: &source.title, checks: &checks, concerns: &concerns, coverage: coverage.as_ref() };
    files::replace(&output, page.render())?;
    print_summary(&checks, &concerns);
    console::result(format!("Wrote {}", files::shown(&output)));
    Ok(Outcome::Done)
}

fn measure_coverage(args: &Args) -> Result<Option<Coverage>> {
    if !args.coverage {
        ensure!(
            args.coverage_options == CoverageOptions::default(),
            "--crate and --llvm-path need --coverage"
        );
        return Ok(None);
    }
    let name = args.name.clone().context("--coverage needs a NAME")?;
    let project = Project::find(&Selection { name, package: args.package.clone() })?;
    let inputs = crate::coverage::corpus_of(&project)?;
    Coverage::measure(&project, &inputs, &args.coverage_options).map(Some)
}

fn existing_source(path: PathBuf, name: Option<Name>) -> Source {
    let title = match name {
        Some(name) => name.to_string(),
        None => path.file_stem().unwrap_or("observations".as_ref()).to_string_lossy().into_owned(),
    };
    Source { path, title, test_failed: false }
}

fn run_test(selection: &Selection, test_args: &[String]) -> Result<Source> {
    let project = Project::find(selection)?;
    let name = &project.name;
    let mut test = project.cargo_test()?;
    let path = project.output_folder().join(format!("{name}.jsonl"));
    files::replace(&path, "")?;
    // A report only looks: it saves no failure into the project.
    test.env(config::OBSERVE_VARIABLE, &path).env(config::SAVE_VARIABLE, "0").arg("--").args(test_args);
    let test_failed = !children::status(&mut test).context("cannot run cargo")?.success();
    let has_observations = fs::metadata(&path).is_ok_and(|file| file.len() > 0);
    if !has_observations {
        ensure!(!test_failed, "`cargo test --test {name}` failed before a harness ran any program");
        bail!("`cargo test --test {name}` ran no harness, so there is nothing to report");
    }
    Ok(Source { path, title: name.to_string(), test_failed })
}

/// `path` itself, or the .jsonl files in it if it is a folder.
fn observation_files(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let cannot_read = || format!("cannot read {}", files::shown(path));
    let mut inputs = Vec::new();
    for entry in fs::read_dir(path).with_context(cannot_read)? {
        let file = entry.with_context(cannot_read)?.path();
        if file.extension().is_some_and(|extension| extension == "jsonl") {
            inputs.push(file);
        }
    }
    inputs.sort();
    Ok(inputs)
}

fn default_output(source: &Path) -> PathBuf {
    if source.is_dir() { source.join("report.html") } else { source.with_extension("html") }
}

/// Whether `file` is one of `others`, under any name.
fn is_among(file: &Path, others: &[PathBuf]) -> bool {
    let Ok(file) = fs::canonicalize(file) else { return false };
    others.iter().flat_map(fs::canonicalize).any(|other| other == file)
}

/// Reads all of `inputs`, and warns of the lines that are damaged.
fn read(inputs: &[PathBuf]) -> Result<Observations> {
    let mut observations = Observations::default();
    for input in inputs {
        let name = files::shown(input);
        observations.add(&name, &fs::read(input).with_context(|| format!("cannot read {name}"))?);
    }
    let damage = &observations.damage;
    for line in damage.iter().take(MOST_WARNINGS) {
        console::warning(format!("{}: skipped line {}: {}", line.file, line.line, line.reason));
    }
    if damage.len() > MOST_WARNINGS {
        console::warning(format!("skipped {}", counted(damage.len() - MOST_WARNINGS, "more damaged line")));
    }
    Ok(observations)
}

fn print_summary(checks: &[Check<'_>], concerns: &[Concern]) {
    let count_at = |level| concerns.iter().filter(|concern| concern.level == level).count();
    console::result(format!(
        "{} in {}: {}, {}",
        counted(checks.iter().map(Check::programs).sum::<u64>(), "program"),
        counted(checks.len(), "check"),
        counted(count_at(Level::Failure), "failure"),
        counted(count_at(Level::Weakness), "weak spot"),
    ));
}
