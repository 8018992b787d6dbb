//! Starts a built test or fuzz target.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::protocol::Job;
use crate::project::FuzzBinary;
use crate::{children, config};

pub(super) enum Executable {
    Test {
        path: PathBuf,
        package_folder: PathBuf,
    },
    FuzzTarget(FuzzBinary),
    /// One of the others, built for coverage. It would leave its counts in its current folder unless told where.
    Instrumented {
        program: Box<Executable>,
        profile: PathBuf,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TestResult {
    Passed,
    Failed,
    NoSuchTest,
}

impl Executable {
    /// A command that runs one test, or the whole executable if `test` is `None`.
    pub fn command(&self, test: Option<&str>) -> Command {
        let mut command = match self {
            Self::Test { path, package_folder } => {
                let mut command = Command::new(path);
                command.current_dir(package_folder).env("CARGO_MANIFEST_DIR", package_folder);
                command.stdin(Stdio::null());
                command
            }
            Self::FuzzTarget(binary) => {
                let mut command = binary.command();
                // A target that is not Mica's ignores the job, and must not start to fuzz.
                command.arg("-runs=0");
                command
            }
            Self::Instrumented { program, profile } => {
                let mut command = program.command(None);
                command.env(config::PROFILE_VARIABLE, profile);
                command
            }
        };
        if let Some(test) = test {
            command.args(super::protocol::arguments_for_test(test));
        }
        command.env_remove(config::OBSERVE_VARIABLE);
        command
    }

    /// The full names of the tests that the test runner lists when it is given `filter`.
    pub fn list_tests(&self, filter: &[&str]) -> Result<Vec<String>> {
        let output = children::output(self.command(None).args(["--list", "--format=terse"]).args(filter))?;
        let listing = String::from_utf8_lossy(&output.stdout);
        Ok(listing.lines().filter_map(|line| line.strip_suffix(": test")).map(String::from).collect())
    }

    /// Runs the test function called `name`, in whichever module it is.
    pub fn run_test(&self, name: &str) -> Result<TestResult> {
        let tests = self.list_tests(&[])?;
        let Some(test) = tests.iter().find(|test| test.rsplit("::").next() == Some(name)) else {
            return Ok(TestResult::NoSuchTest);
        };
        let status = children::output(&mut self.command(Some(test)))?.status;
        Ok(if status.success() { TestResult::Passed } else { TestResult::Failed })
    }
}

/// A job in a temporary folder, which is removed when this value is dropped.
pub(super) struct TemporaryJob {
    pub job: Job,
    _folder: TempDir,
}

impl TemporaryJob {
    pub fn new() -> Result<Self> {
        let folder = TempDir::with_prefix("mica-job").context("cannot make a temporary folder")?;
        Ok(Self { job: Job::in_folder(folder.path()), _folder: folder })
    }
}
