//! `cargo mica minimize`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::fuzz_crate::{Build, FuzzCrate};
use crate::inputs::Inputs;
use crate::triage::{Fault, Triage};
use crate::worker::Worker;
use crate::{Verdict, console, files};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica minimize sets\n  cargo mica minimize sets crash-0a1b --output small"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// The new file, if there is one fault [default: fuzz/artifacts/NAME/minimized-ID]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    build: Build,
}

pub fn run(args: Args) -> Result<Verdict> {
    let (project, inputs) = args.inputs.find()?;
    ensure!(
        !inputs.is_empty(),
        "there is no input to minimize; `cargo mica fuzz {}` looks for one",
        project.argument()
    );
    if let Some(output) = &args.output {
        ensure!(!output.exists(), "{} exists, and is left as it is", output.display());
    }
    let mut triage = Triage::of(&Worker::of(&project, &args.build)?, &inputs)?;
    triage.account_for_the_rest()?;
    let count = triage.faults.len();
    ensure!(count > 0, "no input fails, so there is nothing to minimize");
    ensure!(count == 1 || args.output.is_none(), "there are {count} faults, and --output names one file");
    let fuzz = FuzzCrate::of(&project);
    let folder = if fuzz.source().is_some() {
        fuzz.artifacts()
    } else {
        project.output_folder().join(project.name.as_str())
    };
    let mut written = Vec::new();
    for fault in &mut triage.faults {
        let path = args.output.clone().unwrap_or_else(|| free_path(&folder, fault));
        files::create(&path, &fault.bytes)?;
        fault.output = Some(files::shown(&path));
        fault.print(args.inputs.json)?;
        console::status("Wrote", files::shown(&path));
        written.push(path);
    }
    let written = console::arguments(&written);
    console::next("To make a test", format!("cargo mica regress {}{written}", project.argument()));
    Ok(Verdict::Clean)
}

/// A path in `folder` that holds nothing, or these bytes already.
fn free_path(folder: &Path, fault: &Fault) -> PathBuf {
    let mut path = folder.join(format!("minimized-{}", fault.id));
    for number in 2.. {
        if !path.exists() || fs::read(&path).is_ok_and(|bytes| bytes == fault.bytes) {
            break;
        }
        path = folder.join(format!("minimized-{}-{number}", fault.id));
    }
    path
}
