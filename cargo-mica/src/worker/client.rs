//! Puts an input to the harnesses of a worker, with one process for each request.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::discovery;
use super::executable::{Executable, TemporaryJob, TestResult};
use super::protocol::{
    BugReport, HarnessInfo, JOB_VARIABLE, Job, Message, MessageFile, ProgramSummary, Request, Task, Trace,
};
use crate::project::{BuildOptions, FuzzBinary, FuzzCrate, Project, TestBuild, artifacts};
use crate::terminal::console;
use crate::{children, config, files};

/// A built test or fuzz target, and the harnesses in it. There is at least one.
pub struct Worker {
    executable: Executable,
    harnesses: Vec<HarnessInfo>,
    /// The seconds after which a call counts as a hang. With `None` the harness decides.
    timeout: Option<u32>,
}

/// What the harnesses of a worker made of an input.
pub enum Reply<T> {
    /// There is one answer for each harness that could read the input, and at least one.
    Answered(Vec<Answer<T>>),
    /// No harness can run the input, for this reason.
    Refused(String),
}

/// What one harness made of an input that it could read.
pub struct Answer<T> {
    pub harness: HarnessInfo,
    pub program: ProgramSummary,
    pub result: T,
}

impl<T> Answer<T> {
    /// Says what the program in `input` has lost to changes of the trait.
    pub fn warn_of_losses(&self, input: &Path) {
        for warning in &self.program.warnings {
            console::warning(format!("{}: {warning}", files::shown(input)));
        }
    }
}

impl Worker {
    /// Prefers tests/NAME.rs, which builds sooner and whose reports point at the true lines. The fuzz target is
    /// used if it names its own types, or if a sanitizer is asked for.
    pub fn of(project: &Project, options: &BuildOptions) -> Result<Self> {
        let fuzz = FuzzCrate::of(project);
        if options.sanitizer.is_some() || fuzz.is_hand_written() {
            return Self::in_fuzz_target(FuzzBinary::build(&fuzz, options)?);
        }
        let worker = Self::in_test(project, &TestBuild::plain())?;
        worker.with_context(|| format!("no test in tests/{}.rs checks a `harness!`", project.name))
    }

    pub fn in_fuzz_target(binary: FuzzBinary) -> Result<Self> {
        let executable = Executable::FuzzTarget(binary);
        let harnesses = discovery::in_fuzz_target(&executable)?;
        ensure!(
            !harnesses.is_empty(),
            "the fuzz target has no harness: write it with `mica_fuzz::fuzz_target!`"
        );
        Ok(Self { executable, harnesses, timeout: None })
    }

    /// Returns `None` if tests/NAME.rs builds, but has no harness.
    pub fn in_test(project: &Project, build: &TestBuild) -> Result<Option<Self>> {
        let executable =
            Executable::Test { path: project.build_test(build)?, package_folder: project.root().to_owned() };
        let harnesses = discovery::in_tests(&executable)?;
        if harnesses.is_empty() {
            return Ok(None);
        }
        Ok(Some(Self { executable, harnesses, timeout: None }))
    }

    pub fn with_timeout(self, seconds: Option<u32>) -> Self {
        Self { timeout: seconds, ..self }
    }

    /// Runs the test function called `name`, as `cargo test` would.
    pub fn run_test(&self, name: &str) -> Result<TestResult> {
        self.executable.run_test(name)
    }

    /// Has `input` read, and runs nothing. The harnesses that it was written for answer, or all of them if it was
    /// written for none.
    pub fn describe(&self, input: &Path) -> Result<Reply<()>> {
        let mut descriptions = Vec::new();
        for harness in &self.harnesses {
            descriptions.push((harness, self.ask(harness, input, Task::Describe, Job::description)?));
        }
        if descriptions.iter().any(|(_, description)| !description.foreign) {
            descriptions.retain(|(_, description)| !description.foreign);
        }

        let mut answers = Vec::new();
        let mut refusals = Vec::new();
        for (harness, description) in descriptions {
            match description.program {
                Ok(program) => answers.push(Answer { harness: harness.clone(), program, result: () }),
                Err(reason) => refusals.push(reason),
            }
        }
        if answers.is_empty() {
            return Ok(Reply::Refused(refusals.remove(0)));
        }
        Ok(Reply::Answered(answers))
    }

    /// Runs `input`, and records what both sides return at each step.
    pub fn trace(&self, input: &Path) -> Result<Reply<Trace>> {
        self.run(input, Task::Trace, Job::trace, |trace| trace.failed)
    }

    /// Runs `input`, and shrinks it if it fails.
    pub fn minimize(&self, input: &Path) -> Result<Reply<Option<BugReport>>> {
        self.run(input, Task::Minimize, Job::minimized, Option::is_some)
    }

    /// Gives a task to each harness that can read `input`.
    fn run<T: Message>(
        &self,
        input: &Path,
        task: fn(String) -> Task,
        response: fn(&Job) -> MessageFile<Result<T, String>>,
        is_failure: fn(&T) -> bool,
    ) -> Result<Reply<T>> {
        let readers = match self.describe(input)? {
            Reply::Answered(readers) => readers,
            Reply::Refused(reason) => return Ok(Reply::Refused(reason)),
        };
        let mut answers = Vec::new();
        let mut refusal = None;
        for Answer { harness, program, .. } in readers {
            match self.ask(&harness, input, task, response)? {
                Ok(result) => answers.push(Answer { harness, program, result }),
                Err(reason) => refusal = Some(reason),
            }
        }
        if let Some(reason) = refusal
            && !answers.iter().any(|answer| is_failure(&answer.result))
        {
            return Ok(Reply::Refused(reason));
        }
        // What is left of a corpus file is still of use. But if an artifact passes after losing calls, the user
        // would take its bug for fixed.
        let is_conclusive = answers.iter().any(|answer| answer.program.whole || is_failure(&answer.result));
        if artifacts::once_failed(input) && !is_conclusive {
            let losses = answers[0].program.warnings.join("; ");
            return Ok(Reply::Refused(format!("it passes, but {losses}")));
        }
        Ok(Reply::Answered(answers))
    }

    /// Starts the executable for one task of one harness, and reads its response.
    fn ask<T: Message>(
        &self,
        harness: &HarnessInfo,
        input: &Path,
        task: fn(String) -> Task,
        response: fn(&Job) -> MessageFile<T>,
    ) -> Result<T> {
        let shown = files::shown(input);
        let absolute = std::path::absolute(input)?;
        let path = absolute.to_str().with_context(|| format!("the name of {shown} is not UTF-8"))?;

        let temporary = TemporaryJob::new()?;
        let job = &temporary.job;
        job.send(Request::ForHarness { key: harness.key, task: task(path.to_owned()) })?;
        let mut command = self.executable.command(harness.test.as_deref());
        if let Some(seconds) = self.timeout {
            command.env(config::TIMEOUT_VARIABLE, seconds.to_string());
        }
        let output = children::output(command.env(JOB_VARIABLE, job.folder()))?;
        response(job).read().with_context(|| {
            let stderr = String::from_utf8_lossy(&output.stderr);
            format!("the harness gave no answer about {shown} ({})\n{}", output.status, stderr.trim())
        })
    }
}
