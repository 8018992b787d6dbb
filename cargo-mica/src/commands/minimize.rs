//! `cargo mica minimize`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::inputs::{InputArgs, suggest_regress};
use super::outcome::Outcome;
use crate::files;
use crate::project::{BuildOptions, FuzzCrate, Project};
use crate::terminal::console;
use crate::triage::{Bug, Triage};
use crate::worker::Worker;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica minimize sets\n  cargo mica minimize sets crash-0a1b --output small"
)]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
    /// The new file, if there is one bug [default: fuzz/artifacts/NAME/minimized-ID]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    build: BuildOptions,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (project, inputs) = args.inputs.resolve()?;
    ensure!(
        !inputs.is_empty(),
        "there is no input to minimize; `cargo mica fuzz {}` looks for one",
        project.argument()
    );
    if let Some(output) = &args.output {
        ensure!(!output.exists(), "{} exists, and is left as it is", output.display());
    }
    let worker = Worker::of(&project, &args.build)?;
    let triage = Triage::of(&worker, &inputs)?;
    triage.report_other_inputs()?;
    let count = triage.bugs.len();
    ensure!(count > 0, "no input fails, so there is nothing to minimize");
    ensure!(count == 1 || args.output.is_none(), "there are {count} bugs, and --output names one file");

    let folder = default_folder(&project);
    let mut written = Vec::new();
    for mut bug in triage.bugs {
        let path = args.output.clone().unwrap_or_else(|| free_path(&folder, &bug));
        files::create(&path, &bug.report.bytes)?;
        bug.output = Some(files::shown(&path));
        bug.print(args.inputs.json)?;
        console::status("Wrote", files::shown(&path));
        written.push(path);
    }
    suggest_regress("To make a test", &project, &written);
    Ok(Outcome::Done)
}

fn default_folder(project: &Project) -> PathBuf {
    let fuzz = FuzzCrate::of(project);
    if fuzz.has_target() { fuzz.artifacts() } else { project.output_folder().join(project.name.as_str()) }
}

/// A path in `folder` that holds nothing, or that holds the bug's program already.
fn free_path(folder: &Path, bug: &Bug) -> PathBuf {
    let mut path = folder.join(format!("minimized-{}", bug.id()));
    for number in 2.. {
        if !path.exists() || fs::read(&path).is_ok_and(|bytes| bytes == bug.report.bytes) {
            break;
        }
        path = folder.join(format!("minimized-{}-{number}", bug.id()));
    }
    path
}
