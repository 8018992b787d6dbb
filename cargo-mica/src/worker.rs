//! Asks a built test or fuzz target about an input, since only they can run the user's types.
//!
//! The other end is `job` in mica-fuzz. A request and its answer are files in one folder, one for each field.

use std::fs;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::Message;
use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::fuzz_crate::{Binary, Build, FuzzCrate};
use crate::project::Project;
use crate::{files, inputs};

const PROTOCOL: &str = "1";
/// How long a test may take to reach its harnesses.
const LISTING: Duration = Duration::from_secs(30);

/// One `harness!`, as it describes itself.
#[derive(Clone)]
pub struct Harness {
    key: String,
    /// The test that reaches it, or nothing in a fuzz target.
    test: String,
    /// From the root of the workspace.
    pub file: PathBuf,
    pub line: usize,
    pub signature: String,
    pub reference: String,
    /// Empty if there is one type.
    pub candidate: String,
}

#[derive(Clone, Copy)]
pub enum Task {
    /// Read the input, and run nothing.
    Describe,
    Trace,
    Minimize,
}

/// What one harness made of an input that it could read.
pub struct Answer {
    pub harness: Harness,
    pub failed: bool,
    fields: Fields,
}

impl Answer {
    /// A field, or nothing if this task gives none of that name.
    pub fn get(&self, field: &str) -> String {
        self.fields.get(field)
    }

    /// The shrunk input.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        Ok(fs::read(self.fields.0.path().join("bytes"))?)
    }
}

/// What all the harnesses made of an input.
pub enum Answers {
    Read(Vec<Answer>),
    /// None could read it, for this reason.
    Refused(String),
}

struct Fields(TempDir);

fn field(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap_or_default()
}

impl Fields {
    fn new(fields: &[(&str, &str)]) -> Result<Self> {
        let folder = TempDir::with_prefix("mica-job").context("cannot make a temporary folder")?;
        fields.iter().try_for_each(|(name, value)| fs::write(folder.path().join(name), value))?;
        Ok(Self(folder))
    }

    fn get(&self, name: &str) -> String {
        field(self.0.path(), name)
    }
}

enum Program {
    Test { path: PathBuf, package: PathBuf },
    FuzzTarget(Binary),
}

pub struct Worker {
    program: Program,
    harnesses: Vec<Harness>,
}

impl Worker {
    /// tests/NAME.rs, whose reports point at the true lines and which builds sooner. But the fuzz target if it
    /// names its own types, or if a sanitizer is asked for.
    pub fn of(project: &Project, build: &Build) -> Result<Self> {
        let fuzz = FuzzCrate::of(project);
        if build.sanitizer.is_some() || fuzz.is_hand_written() {
            Self::in_fuzz_target(fuzz.build(build)?)
        } else {
            Self::in_test(project)?
                .with_context(|| format!("no test in tests/{}.rs checks a `harness!`", project.name))
        }
    }

    pub fn in_fuzz_target(binary: Binary) -> Result<Self> {
        let mut worker = Self { program: Program::FuzzTarget(binary), harnesses: Vec::new() };
        worker.harnesses = worker.list("")?.into_iter().map(|(harness, _)| harness).collect();
        ensure!(
            !worker.harnesses.is_empty(),
            "the fuzz target has no harness: write it with `mica_fuzz::fuzz_target!`"
        );
        Ok(worker)
    }

    /// `None` if the file builds, but has no harness.
    pub fn in_test(project: &Project) -> Result<Option<Self>> {
        let program = Program::Test { path: build_test(project)?, package: project.root().to_owned() };
        let mut worker = Self { program, harnesses: Vec::new() };
        let (all, ignored) = (worker.tests(&[])?, worker.tests(&["--ignored"])?);
        // The same choice as a fuzz target makes: see `coverage::enlisted` in mica-fuzz.
        let mut spare = Vec::new();
        for round in [false, true] {
            for test in all.iter().filter(|test| ignored.contains(test) == round) {
                for (harness, wanted) in worker.list(test)? {
                    if wanted { &mut worker.harnesses } else { &mut spare }.push(harness);
                }
            }
            if !worker.harnesses.is_empty() {
                break;
            }
        }
        if worker.harnesses.is_empty() {
            worker.harnesses = spare;
        }
        let mut seen = std::collections::HashSet::new();
        worker.harnesses.retain(|harness| seen.insert(harness.key.clone()));
        Ok((!worker.harnesses.is_empty()).then_some(worker))
    }

    /// The command that runs `test`, or the whole program if that is empty.
    fn command(&self, test: &str) -> Command {
        let mut command = match &self.program {
            Program::Test { path, package } => {
                let mut command = Command::new(path);
                command.current_dir(package).env("CARGO_MANIFEST_DIR", package).stdin(Stdio::null());
                command
            }
            Program::FuzzTarget(binary) => {
                let mut command = binary.command();
                // A target that is not Mica's ignores the job, and must not start to fuzz.
                command.arg("-runs=0");
                command
            }
        };
        if !test.is_empty() {
            command.args([test, "--exact", "--include-ignored", "--nocapture", "--test-threads=1"]);
        }
        command.env_remove("MICA_OBSERVE");
        command
    }

    fn tests(&self, filter: &[&str]) -> Result<Vec<String>> {
        let output = self.command("").args(["--list", "--format=terse"]).args(filter).output()?;
        let names = String::from_utf8_lossy(&output.stdout);
        Ok(names.lines().filter_map(|line| line.strip_suffix(": test")).map(String::from).collect())
    }

    /// Whether `test` passes, or `None` if there is no such test.
    pub fn passes(&self, name: &str) -> Result<Option<bool>> {
        let test = self.tests(&[])?.into_iter().find(|test| test.rsplit("::").next() == Some(name));
        test.map(|test| Ok(self.command(&test).output()?.status.success())).transpose()
    }

    /// The harnesses that `test` reaches, and for each whether the test wants its sides to agree.
    fn list(&self, test: &str) -> Result<Vec<(Harness, bool)>> {
        let job = Fields::new(&[("task", "list")])?;
        let mut command = self.command(test);
        command.env("MICA_JOB", job.0.path()).stdout(fs::File::create(job.0.path().join("printed"))?);
        let mut child = command.stderr(Stdio::null()).spawn().context("cannot run what was built")?;
        let passed = child.wait_timeout(LISTING)?.is_some_and(|status| status.success());
        let _ = child.kill();
        child.wait()?;
        if job.get("printed").contains(" - should panic") {
            return Ok(Vec::new());
        }
        let mut harnesses = Vec::new();
        for folder in
            fs::read_dir(job.0.path())?.flatten().map(|entry| entry.path()).filter(|path| path.is_dir())
        {
            let get = |name| field(&folder, name);
            ensure!(
                get("protocol") == PROTOCOL,
                "this cargo-mica and the project's mica-fuzz are too far apart: update both"
            );
            let harness = Harness {
                key: get("key"),
                test: get("test"),
                file: get("file").into(),
                line: get("line").parse()?,
                signature: get("signature"),
                reference: get("reference"),
                candidate: get("candidate"),
            };
            harnesses.push((harness, passed || get("checked") == "true"));
        }
        harnesses.sort_by_key(|(harness, _)| (harness.line, harness.key.clone()));
        Ok(harnesses)
    }

    /// Puts `input` to each harness that it was written for, or to all if it was written for none.
    pub fn ask(&self, task: Task, input: &Path) -> Result<Answers> {
        let mut answers = self.ask_each(Task::Describe, input, &self.harnesses)?;
        if answers.iter().any(|answer| answer.get("foreign") != "true") {
            answers.retain(|answer| answer.get("foreign") != "true");
        }
        let (read, refused): (Vec<_>, Vec<_>) =
            answers.into_iter().partition(|answer| answer.get("verdict") != "refused");
        if read.is_empty() {
            return Ok(Answers::Refused(refused[0].get("report")));
        }
        if let Task::Describe = task {
            return Ok(Answers::Read(read));
        }
        let readers = Vec::from_iter(read.into_iter().map(|answer| answer.harness));
        let answers = self.ask_each(task, input, &readers)?;
        // What is left of a corpus file is still of use, but here a pass would be taken for a mended fault.
        if inputs::is_artifact(input)
            && answers.iter().all(|answer| !answer.failed && answer.get("whole") != "true")
        {
            let losses = answers[0].get("warnings").replace('\n', "; ");
            return Ok(Answers::Refused(format!("it passes, but {losses}")));
        }
        Ok(Answers::Read(answers))
    }

    fn ask_each(&self, task: Task, input: &Path, harnesses: &[Harness]) -> Result<Vec<Answer>> {
        let task = ["describe", "trace", "minimize"][task as usize];
        let whole = std::path::absolute(input)?;
        let path =
            whole.to_str().with_context(|| format!("the name of {} is not UTF-8", files::shown(input)))?;
        let ask = |harness: &Harness| {
            let fields = Fields::new(&[("task", task), ("harness", &harness.key), ("input", path)])?;
            let output = self.command(&harness.test).env("MICA_JOB", fields.0.path()).output()?;
            match fields.get("verdict").as_str() {
                "" => bail!(
                    "the harness gave no answer about {} ({})\n{}",
                    files::shown(input),
                    output.status,
                    String::from_utf8_lossy(&output.stderr).trim()
                ),
                verdict => Ok(Answer { harness: harness.clone(), failed: verdict == "failed", fields }),
            }
        };
        harnesses.iter().map(ask).collect()
    }
}

/// Builds tests/NAME.rs, and returns the program.
fn build_test(project: &Project) -> Result<PathBuf> {
    let mut command = project.cargo_test()?;
    command.args(["--no-run", "--quiet", "--message-format=json-render-diagnostics"]);
    let output = command.stderr(Stdio::inherit()).output().context("cannot run cargo")?;
    ensure!(output.status.success(), "tests/{}.rs does not build", project.name);
    let executables = Message::parse_stream(BufReader::new(&output.stdout[..])).flatten().filter_map(
        |message| match message {
            Message::CompilerArtifact(artifact) if artifact.target.is_test() => artifact.executable,
            _ => None,
        },
    );
    Ok(executables.last().context("cargo built no test program")?.into())
}
