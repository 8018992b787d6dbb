//! Runs many inputs in a program that was built for coverage, with few processes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

use super::discovery;
use super::executable::{Executable, TemporaryJob};
use super::protocol::{Batch, HarnessInfo, JOB_VARIABLE, Replayed, Request, Task};
use crate::project::{CoverageBuild, FuzzBinary, HarnessHost, Project};
use crate::{children, config};

/// The most inputs for one process. After a crash, those before it in the batch are run again.
const BATCH_SIZE: usize = 200;
/// LLVM puts a number for the program in place of `%m`, and adds up the counts of processes that share the file.
const PROFILE_NAME: &str = "%m.profraw";

/// What came of an input. Where harnesses disagree, the later variant counts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The input was written for another trait.
    Foreign,
    Refused(String),
    Passed,
    Failed,
    /// The input ended its process, or exceeded the limit on time or memory.
    Crashed,
}

pub struct BatchWorker {
    executable: Executable,
    harnesses: Vec<HarnessInfo>,
    /// Holds all that the program writes for LLVM's tools.
    folder: TempDir,
}

impl BatchWorker {
    pub fn new(project: &Project, build: &CoverageBuild) -> Result<Self> {
        let folder = TempDir::with_prefix("mica-coverage").context("cannot make a temporary folder")?;
        ensure!(
            !folder.path().to_string_lossy().contains('%'),
            "LLVM cannot write to {}, since it expands `%`: set TMPDIR to another folder",
            folder.path().display()
        );
        let path = build.executable.clone();
        let program = match build.host {
            HarnessHost::Test => Executable::Test { path, package_folder: project.root().to_owned() },
            HarnessHost::FuzzTarget => Executable::FuzzTarget(FuzzBinary::at(path)),
        };
        // Finding the harnesses runs every test of the file, and what those reach must not count.
        let profile = folder.path().join("ignored").join(PROFILE_NAME);
        let executable = Executable::Instrumented { program: Box::new(program), profile };
        let harnesses = match build.host {
            HarnessHost::Test => discovery::in_tests(&executable)?,
            HarnessHost::FuzzTarget => discovery::in_fuzz_target(&executable)?,
        };
        ensure!(!harnesses.is_empty(), "`{}` checks no `harness!`", project.name);
        Ok(Self { executable, harnesses, folder })
    }

    pub fn harnesses(&self) -> &[HarnessInfo] {
        &self.harnesses
    }

    /// The folder below which [`Self::replay`] leaves the counts of the inputs that did not crash.
    pub fn profiles(&self) -> PathBuf {
        self.folder.path().join("profiles")
    }

    /// Runs each input in the harnesses that it was written for, or in all of them if it was written for none.
    pub fn replay(&self, inputs: &[PathBuf]) -> Result<Vec<Verdict>> {
        fs::create_dir_all(self.profiles())?;
        let mut verdicts = Vec::new();
        let mut paths = Vec::new();
        for input in inputs {
            let path = std::path::absolute(input)?.into_os_string().into_string();
            verdicts.push(match path {
                Ok(_) => Verdict::Foreign,
                Err(_) => Verdict::Refused("its name is not UTF-8".to_owned()),
            });
            paths.push(path.unwrap_or_default());
        }
        for run_foreign in [false, true] {
            let waiting: Vec<usize> =
                (0..inputs.len()).filter(|&at| verdicts[at] == Verdict::Foreign).collect();
            let batch = Batch { paths: waiting.iter().map(|&at| paths[at].clone()).collect(), run_foreign };
            for harness in &self.harnesses {
                for (&at, verdict) in waiting.iter().zip(self.replay_in(harness, &batch)?) {
                    verdicts[at] = verdict.max(verdicts[at].clone());
                }
            }
        }
        Ok(verdicts)
    }

    fn replay_in(&self, harness: &HarnessInfo, all: &Batch) -> Result<Vec<Verdict>> {
        let mut verdicts = Vec::new();
        while verdicts.len() < all.paths.len() {
            let rest = &all.paths[verdicts.len()..];
            let part = |length: usize| Batch { paths: rest[..length].to_vec(), ..*all };
            let length = rest.len().min(BATCH_SIZE);
            let survivors = self.run_process(harness, part(length))?;
            if survivors.len() == length {
                verdicts.extend(survivors);
            } else {
                // The counts of the inputs before the crash were lost with the process, so those inputs run again.
                verdicts.extend(self.replay_in(harness, &part(survivors.len()))?);
                verdicts.push(Verdict::Crashed);
            }
        }
        Ok(verdicts)
    }

    /// The verdicts up to the first crash. The process's counts are kept only if there was none.
    fn run_process(&self, harness: &HarnessInfo, batch: Batch) -> Result<Vec<Verdict>> {
        let length = batch.paths.len();
        let temporary = TemporaryJob::new()?;
        let job = &temporary.job;
        job.send(Request::ForHarness { key: harness.key, task: Task::Replay(batch) })?;
        let counts = TempDir::new_in(self.profiles())?;
        let log = job.folder().join("stderr");

        let mut command = self.executable.command(harness.test.as_deref());
        command
            .env(JOB_VARIABLE, job.folder())
            .env(config::PROFILE_VARIABLE, counts.path().join(PROFILE_NAME));
        // libFuzzer saves a file in its current folder when a target crashes.
        if harness.test.is_none() {
            command.current_dir(job.folder());
        }
        let status = children::status(command.stdout(Stdio::null()).stderr(fs::File::create(&log)?))?;
        let Ok(results) = job.replayed().read() else {
            bail!("the harness gave no answer ({status})\n{}", text_of(&log).trim());
        };
        if results.len() == length {
            let _kept = counts.keep();
        }
        Ok(results.into_iter().map(verdict).collect())
    }
}

fn text_of(log: &Path) -> String {
    String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned()
}

fn verdict(result: Replayed) -> Verdict {
    match result {
        Replayed::Passed => Verdict::Passed,
        Replayed::Failed => Verdict::Failed,
        Replayed::Foreign => Verdict::Foreign,
        Replayed::Refused(reason) => Verdict::Refused(reason),
    }
}
