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
use crate::project::{BuildOptions, FuzzBinary, FuzzCrate, Project, TestBuild};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::triage::Triage;
use crate::worker::Worker;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica regress sets\n  cargo mica regress sets fuzz/artifacts/sets/crash-0a1b"
)]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    build: BuildOptions,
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

    let mut regression = Regression { args: &args, has_plain_test: false, special_commands: Vec::new() };
    let worker = if project.has_test() { Worker::in_test(&project, &TestBuild::plain())? } else { None };
    let mut triage = if let Some(worker) = worker {
        regression.add_tests_for(&project, &worker, &inputs)?
    } else {
        ensure!(fuzz.is_hand_written(), "no test in tests/{}.rs checks a `harness!`", project.name);
        Triage { passed: inputs, ..Triage::default() }
    };
    if fuzz.is_hand_written() {
        regression.retry_in_target(&project, &fuzz, &mut triage)?;
    }
    triage.report_other_inputs()?;

    if triage.bugs.is_empty() {
        let hint =
            format!("`cargo mica replay {} -s SANITIZER` runs the fuzz target itself", project.argument());
        ensure!(args.inputs.given.is_empty(), "no input fails in the test, so no test was added. {hint}");
        console::note(format!("No input fails in the test now, so no test was added. {hint}."));
    }
    regression.suggest_commands(&project);
    Ok(Outcome::Done)
}

/// Adds tests, and keeps track of what it takes to see them fail.
struct Regression<'a> {
    args: &'a Args,
    /// Whether a bug shows under a plain `cargo test`.
    has_plain_test: bool,
    /// The commands for the bugs that do not.
    special_commands: Vec<String>,
}

impl Regression<'_> {
    /// `worker` is the plain build of the project's test.
    fn add_tests_for(&mut self, project: &Project, worker: &Worker, inputs: &[PathBuf]) -> Result<Triage> {
        let mut triage = Triage::of(worker, inputs)?;
        add_tests(project, &TestBuild::plain(), worker, &mut triage.bugs, self.args.inputs.json)?;
        self.has_plain_test |= !triage.bugs.is_empty();
        self.retry_like_fuzz_target(project, &mut triage)?;
        Ok(triage)
    }

    /// Runs the inputs that have passed in the test again, with the settings of the fuzz build.
    fn retry_like_fuzz_target(&mut self, project: &Project, triage: &mut Triage) -> Result<()> {
        // What `.check()` saved has failed in a plain build, so if it passes there, it is fixed.
        let mut inputs = triage.passed.clone();
        inputs.retain(|input| !input.starts_with(project.saved_failures()));
        if inputs.is_empty() {
            return Ok(());
        }
        let build = TestBuild::like_fuzz_target(project, &self.args.build)?;
        let passed = counted(inputs.len(), "input");
        console::status(
            "Building",
            format!("the test with the settings of the fuzz build, for {passed} that passed"),
        );
        let worker = match Worker::in_test(project, &build) {
            Ok(Some(worker)) => worker,
            Ok(None) => return Ok(()),
            Err(error) => {
                console::warning(format!("a bug that needs those settings gets no test: {error:#}"));
                return Ok(());
            }
        };
        let mut retried = Triage::of(&worker, &inputs)?;
        add_tests(project, &build, &worker, &mut retried.bugs, self.args.inputs.json)?;
        if !retried.bugs.is_empty() {
            self.special_commands.push(build.command_line(project, "regression_")?);
        }
        triage.passed.retain(|input| !inputs.contains(input));
        triage.append(retried);
        Ok(())
    }

    /// Runs the inputs that have shown no bug in a hand-written target, which may test other types than any test
    /// does. The tests for its bugs go into a test file that is made of the target.
    fn retry_in_target(&mut self, project: &Project, fuzz: &FuzzCrate, triage: &mut Triage) -> Result<()> {
        let mut inputs = triage.passed.clone();
        inputs.extend(triage.refused.iter().map(|refusal| refusal.input.clone()));
        if inputs.is_empty() {
            return Ok(());
        }
        let target = Worker::in_fuzz_target(FuzzBinary::build(fuzz, &self.args.build)?)?;
        let in_target = Triage::of(&target, &inputs)?;
        triage.passed = in_target.passed;
        triage.refused = in_target.refused;
        if in_target.bugs.is_empty() {
            return Ok(());
        }

        let (adopted, worker) = adopt::test_from_target(project, fuzz)?;
        let failing: Vec<_> = in_target.bugs.iter().map(|bug| PathBuf::from(&bug.inputs[0])).collect();
        triage.append(self.add_tests_for(&adopted, &worker, &failing)?);
        Ok(())
    }

    fn suggest_commands(&self, project: &Project) {
        if self.has_plain_test {
            let mut command = "cargo test".to_owned();
            if !project.holds_current_folder() {
                command += &format!(" -p {}", project.package.name);
            }
            console::next("This fails until the bug is fixed", command);
        }
        for command in &self.special_commands {
            console::next(
                "A bug needs the settings of the fuzz build. This fails until it is fixed",
                command,
            );
        }
    }
}
