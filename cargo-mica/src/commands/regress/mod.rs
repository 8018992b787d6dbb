//! `cargo mica regress`.

mod add_tests;
mod adopt;
mod rustfmt;
mod source;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use self::add_tests::add_tests;
use super::inputs::InputArgs;
use super::outcome::Outcome;
use crate::project::{BuildOptions, FuzzBinary, FuzzCrate, Project};
use crate::terminal::console;
use crate::triage::Triage;
use crate::worker::Worker;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica regress sets\n  cargo mica regress sets fuzz/artifacts/sets/crash-0a1b"
)]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (project, inputs) = args.inputs.resolve()?;
    let fuzz = FuzzCrate::of(&project);
    if !fuzz.has_target() {
        // Without a target there must be a test, and this error says how to get one.
        project.test()?;
    }
    if inputs.is_empty() {
        console::next(
            "There is no failing input to make a test of. To look for one",
            format!("cargo mica fuzz {}", project.argument()),
        );
        return Ok(Outcome::Done);
    }

    let worker = if project.has_test() { Worker::in_test(&project)? } else { None };
    let mut triage = if let Some(worker) = worker {
        let mut triage = Triage::of(&worker, &inputs)?;
        add_tests(&project, &worker, &mut triage.bugs, args.inputs.json)?;
        triage
    } else {
        ensure!(fuzz.is_hand_written(), "no test in tests/{}.rs checks a `harness!`", project.name);
        Triage { passed: inputs, ..Triage::default() }
    };
    if fuzz.is_hand_written() {
        retry_in_target(&project, &fuzz, &mut triage, args.inputs.json)?;
    }
    triage.report_other_inputs()?;

    if triage.bugs.is_empty() {
        let hint = format!(
            "If only a sanitizer sees the bug, `cargo mica replay {} -s address` shows it",
            project.argument()
        );
        ensure!(
            args.inputs.given.is_empty(),
            "no input fails under `cargo test`, so no test was added. {hint}"
        );
        console::note(format!("No input fails under `cargo test` now, so no test was added. {hint}."));
    } else {
        let mut command = "cargo test".to_owned();
        if !project.holds_current_folder() {
            command += &format!(" -p {}", project.package.name);
        }
        console::next("This fails until the bug is fixed", command);
    }
    Ok(Outcome::Done)
}

/// Runs the inputs that have shown no bug in a hand-written target, which may test other types than any test does.
/// The tests for its bugs go into a test file that is made of the target.
fn retry_in_target(project: &Project, fuzz: &FuzzCrate, triage: &mut Triage, json: bool) -> Result<()> {
    let mut inputs = triage.passed.clone();
    inputs.extend(triage.refused.iter().map(|refusal| refusal.input.clone()));
    if inputs.is_empty() {
        return Ok(());
    }
    let target = Worker::in_fuzz_target(FuzzBinary::build(fuzz, &BuildOptions::default())?)?;
    let in_target = Triage::of(&target, &inputs)?;
    triage.passed = in_target.passed;
    triage.refused = in_target.refused;
    if in_target.bugs.is_empty() {
        return Ok(());
    }

    let (adopted, worker) = adopt::test_from_target(project, fuzz)?;
    let failing: Vec<_> = in_target.bugs.iter().map(|bug| PathBuf::from(&bug.inputs[0])).collect();
    let mut in_adopted = Triage::of(&worker, &failing)?;
    add_tests(&adopted, &worker, &mut in_adopted.bugs, json)?;
    triage.bugs.append(&mut in_adopted.bugs);
    triage.passed.append(&mut in_adopted.passed);
    Ok(())
}
