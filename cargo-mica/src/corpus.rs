//! `cargo mica corpus`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::figures::counted;
use crate::fuzz_crate::{Build, FuzzCrate};
use crate::project::{Project, Selection};
use crate::worker::{Answers, Task, Worker};
use crate::{Verdict, console, files, inputs, triage};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica corpus sets\n  cargo mica corpus sets --merge\n  cargo mica corpus sets --merge from-ci/"
)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
    /// Add the inputs that reach new code, from fuzz/corpus/NAME and these folders. Nothing is removed
    #[arg(long, value_name = "FOLDER", num_args = 0..)]
    merge: Option<Vec<PathBuf>>,
    /// Leave out programs with more calls than this, which would slow `cargo test`
    #[arg(long, value_name = "N", default_value_t = 2000, requires = "merge")]
    max_calls: usize,
    #[command(flatten)]
    build: Build,
}

pub fn run(args: Args) -> Result<Verdict> {
    let project = Project::find(&args.selection)?;
    let fuzz = FuzzCrate::of(&project);
    match &args.merge {
        Some(folders) => merge(&project, &fuzz, folders, &args)?,
        None => list(&project, &fuzz, &args.build)?,
    }
    Ok(Verdict::Clean)
}

fn list(project: &Project, fuzz: &FuzzCrate, build: &Build) -> Result<()> {
    let (worker, entries) = (Worker::of(project, build)?, files::below(&fuzz.corpus()));
    for entry in &entries {
        let about = match worker.ask(Task::Describe, entry)? {
            Answers::Refused(reason) => reason,
            Answers::Read(answers) => {
                triage::warn_of_losses(entry, &answers[0]);
                let (calls, methods) = (answers[0].get("calls"), answers[0].get("methods"));
                let methods = Vec::from_iter(BTreeSet::from_iter(methods.lines())).join(", ");
                format!("{calls:>5} calls  {}: {methods}", answers[0].harness.signature)
            }
        };
        console::result(format!("{}  {about}", files::relative(entry, &fuzz.corpus())));
    }
    let found = files::below(&fuzz.working_corpus()).len();
    console::status(
        "Corpus",
        format!("{} in {}", counted(entries.len(), "file"), files::shown(&fuzz.corpus())),
    );
    if found > 0 {
        let purpose =
            format!("Fuzzing has kept {}. To add those that reach new code", counted(found, "input"));
        console::next(&purpose, format!("cargo mica corpus {} --merge", project.argument()));
    }
    Ok(())
}

/// libFuzzer merges copies in a temporary folder, so whatever stops it leaves the corpus as it was.
fn merge(project: &Project, fuzz: &FuzzCrate, folders: &[PathBuf], args: &Args) -> Result<()> {
    let mut found = files::below(&fuzz.working_corpus());
    found.extend(inputs::named(folders)?);
    let binary = fuzz.build(&args.build)?;
    let (worker, stage) = (Worker::in_fuzz_target(binary.clone())?, TempDir::with_prefix("mica-merge")?);
    let [kept, new, failing] = ["kept", "new", "failing"].map(|name| stage.path().join(name));
    copy_all(&files::below(&fuzz.corpus()), &kept)?;
    copy_all(&found, &new)?;
    fs::create_dir(&failing)?;
    let before = files::below(&kept);
    let chosen = loop {
        let mut command = binary.command();
        command.current_dir(stage.path()).args(["-set_cover_merge=1", "-use_counters=0"]);
        let output = command
            .args(["-merge_control_file=control", "-artifact_prefix=failing/", "kept", "new"])
            .output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success() && log.contains("new files with"),
            "libFuzzer's merge failed, and nothing was changed:\n{log}"
        );
        let _ = fs::remove_file(stage.path().join("control"));
        let mut chosen = files::below(&kept);
        chosen.retain(|file| !before.contains(file));
        // Asking costs a process for each file, so only the chosen are asked about, until they are all small.
        if chosen
            .iter()
            .map(|file| suits(&worker, file, args.max_calls))
            .collect::<Result<Vec<_>>>()?
            .iter()
            .all(|&suits| suits)
        {
            break chosen;
        }
        chosen.iter().try_for_each(fs::remove_file)?;
        let mut dropped = 0;
        for file in files::below(&new) {
            if !suits(&worker, &file, args.max_calls)? {
                fs::remove_file(file)?;
                dropped += 1;
            }
        }
        ensure!(dropped > 0, "libFuzzer's merge chose files that it was not given");
        console::status("Left out", format!("{}, too long or no longer whole", counted(dropped, "program")));
    };
    if !chosen.is_empty() {
        // The files are binary, whatever a repository says about line ends.
        files::create(&fuzz.corpus().with_file_name(".gitattributes"), "* -text\n")?;
    }
    for file in &chosen {
        files::create(&fuzz.corpus().join(file.file_name().context("a file has a name")?), fs::read(file)?)?;
    }
    let (corpus, total) = (files::shown(&fuzz.corpus()), before.len() + chosen.len());
    console::status(
        "Added",
        format!("{} of {} to {corpus}, which now has {total}", chosen.len(), counted(found.len(), "input")),
    );
    // libFuzzer leaves these out without a word. On another machine, or with other code, they may have passed.
    let failing = Vec::from_iter(files::below(&failing).into_iter().filter(|file| inputs::is_finding(file)));
    for file in &failing {
        files::create(
            &fuzz.artifacts().join(file.file_name().context("a file has a name")?),
            fs::read(file)?,
        )?;
    }
    if !failing.is_empty() {
        let (count, folder) = (counted(failing.len(), "input"), files::shown(&fuzz.artifacts()));
        console::warning(format!("{count} failed here, and went to {folder}"));
        console::next("To make tests of them", format!("cargo mica regress {}", project.argument()));
    } else if project.test().is_ok() {
        console::next("Commit them. To replay them", format!("cargo test --test {}", project.name));
    }
    Ok(())
}

/// Whether `file` runs whole, and soon.
fn suits(worker: &Worker, file: &Path, max_calls: usize) -> Result<bool> {
    Ok(match worker.ask(Task::Describe, file)? {
        Answers::Refused(_) => false,
        Answers::Read(answers) => {
            answers[0].get("whole") == "true" && answers[0].get("calls").parse::<usize>()? <= max_calls
        }
    })
}

fn copy_all(sources: &[PathBuf], folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    for (number, source) in sources.iter().enumerate() {
        fs::copy(source, folder.join(number.to_string()))
            .with_context(|| format!("cannot read {}", files::shown(source)))?;
    }
    Ok(())
}
