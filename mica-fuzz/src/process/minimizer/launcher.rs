//! The parent's end of an attempt: starts a child for one program, and finds out how it ended.

use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};

use crate::config::{self, JOB_VARIABLE, OBSERVE_VARIABLE, ProcessRole};
use crate::exec::{Crash, CrashKind};
use crate::model::hash::Fnv;
use crate::process::child::{self, Host, TemporaryFolder};
use crate::process::protocol::attempt::{Attempt, Limits, Mode, RunResult, Stage};
use crate::process::protocol::{Job, Request, Task};
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode};
use crate::session::Subject;

/// What a whole program may take beyond the limit for one call. It stops a program of many slow calls.
pub(super) const TIME_FOR_PROGRAM: Duration = Duration::from_secs(60);
/// How much of a child's output is quoted.
const QUOTED_BYTES: u64 = 4096;
const QUOTED_LINES: usize = 20;

/// A number that tells the harnesses of one executable apart, and is the same in each of its processes.
pub(in crate::process) fn harness_key(subject: &Subject) -> u32 {
    let origin = &subject.context.origin;
    let info = &subject.context.table.info;
    let text = format!("{} {} {} {} {:?}", origin.file, origin.line, info.module, info.name, origin.full);
    Fnv::of(text.as_bytes()).finish()
}

/// Starts children one at a time.
pub(super) struct Launcher<'a> {
    pub subject: &'a Subject,
    host: Host,
    job: Job,
    folder: TemporaryFolder,
}

impl<'a> Launcher<'a> {
    pub fn new(subject: &'a Subject, host: Host) -> io::Result<Self> {
        // Inside a worker's own job, the folder is removed by `cargo mica` even if this process is killed.
        let folder = match config::role() {
            ProcessRole::Worker { job, .. } => TemporaryFolder::new_in(job)?,
            _ => TemporaryFolder::new_in(&env::temp_dir())?,
        };
        Ok(Self { subject, host, job: Job::in_folder(folder.path()), folder })
    }

    pub fn run(&self, script: &Script, limits: Limits) -> io::Result<RunResult> {
        self.launch(Mode::Run, script, limits)
    }

    pub fn launch(&self, mode: Mode, script: &Script, limits: Limits) -> io::Result<RunResult> {
        let program = encode(self.subject.context.table, script, Purpose::Failure);
        let task = Task::Attempt(Attempt { mode, program, limits });
        self.job.send(Request::ForHarness { key: harness_key(self.subject), task })?;
        let stage = self.job.attempt().stage;
        stage.write(&Stage::NotStarted)?;

        let mut command = self.host.command()?;
        command.env(JOB_VARIABLE, self.job.folder()).env_remove(OBSERVE_VARIABLE).env("RUST_BACKTRACE", "0");
        let mut child = command.stderr(fs::File::create(self.stderr_path())?).spawn()?;
        let time_limit = TIME_FOR_PROGRAM + Duration::from_millis(limits.millis_per_call);
        let status = child::wait(&mut child, Some(time_limit))?;

        match stage.read() {
            Ok(Stage::Ended(result)) => Ok(result),
            Ok(Stage::Running) if status.is_none() => Ok(RunResult::Unfinished),
            // The child's watchdog had no chance to say in which call the crash was.
            Ok(Stage::Running) => {
                Ok(RunResult::Crashed(Crash { cause: CrashKind::Crash, side: None, method: None }))
            }
            Ok(Stage::NotStarted) | Err(_) => Err(io::Error::other(format!(
                "started again, it did not reach the harness\n{}",
                self.stderr()
            ))),
        }
    }

    /// The first lines that the last child printed.
    pub fn stderr(&self) -> String {
        let mut bytes = Vec::new();
        if let Ok(file) = fs::File::open(self.stderr_path()) {
            let _ = file.take(QUOTED_BYTES).read_to_end(&mut bytes);
        }
        String::from_utf8_lossy(&bytes).trim().lines().take(QUOTED_LINES).collect::<Vec<_>>().join("\n")
    }

    /// The fingerprint of the origin of the difference that a child has last found.
    pub fn origin(&self) -> io::Result<u32> {
        self.job.attempt().origin.read()
    }

    /// The program that the last child in [`Mode::Shrink`] ended with.
    pub fn shrunk(&self) -> io::Result<Script> {
        Ok(decode(self.subject.context.table, &self.job.attempt().shrunk.read()?))
    }

    /// The last trace that a child wrote.
    pub fn trace(&self) -> io::Result<String> {
        self.job.attempt().trace.read()
    }

    fn stderr_path(&self) -> PathBuf {
        self.folder.path().join("stderr")
    }
}
