//! `cargo mica report`: observations, summed up on one HTML page.

mod attention;
mod charts;
mod observations;
mod page;
mod summary;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use self::attention::{Concern, Level};
use self::observations::Observations;
use self::page::Page;
use super::outcome::Outcome;
use crate::project::{Name, Project, Selection};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::{config, files};

/// Damaged lines that get a warning each. The rest are counted.
const WARNINGS: usize = 20;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cargo mica report sets\n  cargo mica report --from observations.jsonl")]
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

/// A page that shows a failure is a job done, so the verdict is always clean.
pub fn run(args: Args) -> Result<Outcome> {
    let source = match (args.from, args.name) {
        (Some(path), name) => {
            let stem = path.file_stem().unwrap_or("observations".as_ref()).to_string_lossy().into_owned();
            Source { title: name.map_or(stem, |name| name.to_string()), path, test_failed: false }
        }
        (None, Some(name)) => run_test(&Selection { name, package: args.package }, &args.test_args)?,
        (None, None) => unreachable!("clap requires one of them"),
    };
    let inputs = inputs(&source.path)?;
    let output = args.output.unwrap_or_else(|| match source.path.is_dir() {
        true => source.path.join("report.html"),
        false => source.path.with_extension("html"),
    });
    if fs::canonicalize(&output)
        .is_ok_and(|output| inputs.iter().flat_map(fs::canonicalize).any(|it| it == output))
    {
        bail!(
            "the page would overwrite the observations in {}; give another --output",
            files::shown(&output)
        );
    }

    let mut read = Observations::default();
    for input in &inputs {
        let name = files::shown(input);
        read.add(&name, &fs::read(input).with_context(|| format!("cannot read {name}"))?);
    }
    for damage in read.damage.iter().take(WARNINGS) {
        console::warning(format!("{}: skipped line {}: {}", damage.file, damage.line, damage.reason));
    }
    if read.damage.len() > WARNINGS {
        console::warning(format!("skipped {}", counted(read.damage.len() - WARNINGS, "more damaged line")));
    }
    let checks = summary::checks(&read.cases);
    if checks.is_empty() {
        bail!("there are no observations in {}", files::shown(&source.path));
    }

    let concerns = attention::concerns(&checks, &read.damage, source.test_failed);
    files::replace(&output, Page { title: &source.title, checks: &checks, concerns: &concerns }.render())?;
    let at = |level| concerns.iter().filter(|concern: &&Concern| concern.level == level).count();
    console::result(format!(
        "{} in {}: {}, {}",
        counted(checks.iter().map(|check| check.cases.len()).sum::<usize>(), "program"),
        counted(checks.len(), "check"),
        counted(at(Level::Failure), "failure"),
        counted(at(Level::Weakness), "weak spot"),
    ));
    console::result(format!("Wrote {}", files::shown(&output)));
    Ok(Outcome::Done)
}

fn run_test(selection: &Selection, test_args: &[String]) -> Result<Source> {
    let project = Project::find(selection)?;
    let (name, mut test) = (&project.name, project.cargo_test()?);
    let path = project.output_folder().join(format!("{name}.jsonl"));
    files::replace(&path, "")?;
    // A report only looks: it saves no failure into the project.
    test.env(config::OBSERVE_VARIABLE, &path).env(config::SAVE_VARIABLE, "0").arg("--").args(test_args);
    let test_failed = !test.status().context("cannot run cargo")?.success();
    match (fs::metadata(&path).map_or(0, |file| file.len()), test_failed) {
        (0, true) => bail!("`cargo test --test {name}` failed before a harness ran any program"),
        (0, false) => bail!("`cargo test --test {name}` ran no harness, so there is nothing to report"),
        _ => Ok(Source { path, title: name.to_string(), test_failed }),
    }
}

fn inputs(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut inputs: Vec<PathBuf> = entries.with_context(|| format!("cannot read {}", files::shown(path)))?;
    inputs.retain(|input| input.extension().is_some_and(|extension| extension == "jsonl"));
    inputs.sort();
    Ok(inputs)
}
