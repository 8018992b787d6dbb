//! One run of one program, in a child process that may die of it. Both ends are here.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use std::{env, fs, io, process, thread};

use super::{Job, key};
use crate::config::{JOB_VARIABLE, OBSERVE_VARIABLE};
use crate::exec::{self, RunOptions, Side, Trace};
use crate::exec::{Crash, CrashKind};
use crate::print::{traced_finding, traced_source};
use crate::process::{Host, Reading, Watch};
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode};
use crate::session::Session;
use crate::session::Subject;

/// What a child is allowed.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// For one call.
    pub time: Duration,
    /// In bytes, for the whole program.
    pub memory: u64,
    /// The size of its stack, or 0 for the one that it starts on.
    pub stack: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    Run,
    /// Run it, and shrink a difference.
    Shrink,
    /// Run it, and write down each result.
    Trace,
    /// The same for each of its beginnings in turn, so that a death leaves the results up to it.
    TraceEach,
}

const TASKS: [&str; 4] = ["run", "shrink", "trace-whole", "trace-each"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Passed,
    Differed,
    Died(Crash),
}

/// Starts children, one at a time, in a folder of its own.
pub(super) struct Launcher<'a> {
    subject: &'a Subject,
    host: Host,
    job: Job,
}

impl<'a> Launcher<'a> {
    pub fn new(subject: &'a Subject, host: Host) -> io::Result<Self> {
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let parent = super::requested_folder().map_or_else(env::temp_dir, ToOwned::to_owned);
        let job = loop {
            let folder = parent.join(format!("mica-{}-{}", process::id(), MADE.fetch_add(1, Relaxed)));
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                made => break made.map(|()| Job(folder))?,
            }
        };
        job.set("harness", key(subject))?;
        Ok(Self { subject, host, job })
    }

    pub fn launch(&self, task: Task, script: &Script, limits: Limits) -> io::Result<Fate> {
        /// A program of many slow calls is stopped too, in the end.
        const WHOLE_PROGRAM: Duration = Duration::from_secs(60);
        self.job.set("task", TASKS[task as usize])?;
        self.job.set("input", encode(self.subject.context.table, script, Purpose::Failure))?;
        self.job.set("limits", format!("{} {} {}", limits.time.as_millis(), limits.memory, limits.stack))?;
        self.job.set("fate", "")?;
        let mut command = self.host.command()?;
        command.env(JOB_VARIABLE, &self.job.0).env_remove(OBSERVE_VARIABLE).env("RUST_BACKTRACE", "0");
        let mut child = command.stderr(fs::File::create(self.job.0.join("said"))?).spawn()?;
        let ended = crate::process::wait(&mut child, Some(WHOLE_PROGRAM + limits.time))?.is_some();
        let fate = self.job.get("fate")?;
        let unplaced = |cause| Fate::Died(Crash { cause, side: None, method: None });
        Ok(match fate.split(' ').collect::<Vec<_>>()[..] {
            ["passed"] => Fate::Passed,
            ["differed"] => Fate::Differed,
            ["started"] => unplaced(if ended { CrashKind::Crash } else { CrashKind::Hang }),
            [cause, side, method] => Fate::Died(Crash {
                cause: CrashKind::ALL
                    .into_iter()
                    .find(|known| known.name() == cause)
                    .unwrap_or(CrashKind::Crash),
                side: side.parse().ok().and_then(|side: usize| Side::BOTH.get(side).copied()),
                method: method.parse().ok(),
            }),
            _ => {
                return Err(io::Error::other(format!(
                    "started again, it did not reach the harness\n{}",
                    self.said()
                )));
            }
        })
    }

    /// The first lines that the last child printed.
    pub fn said(&self) -> String {
        let mut said = Vec::new();
        let _ = fs::File::open(self.job.0.join("said"))
            .and_then(|file| io::Read::read_to_end(&mut io::Read::take(file, 4096), &mut said));
        String::from_utf8_lossy(&said).trim().lines().take(20).collect::<Vec<_>>().join("\n")
    }

    /// What the last [`Task::Shrink`] ended with.
    pub fn shrunk(&self) -> io::Result<Script> {
        Ok(decode(self.subject.context.table, &fs::read(self.job.0.join("shrunk"))?))
    }

    /// What the last trace wrote.
    pub fn trace(&self) -> io::Result<String> {
        self.job.get("trace")
    }
}

impl Drop for Launcher<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.job.0);
    }
}

/// The child's end.
pub(super) fn serve(job: &Job, subject: &Subject, task: &str) -> io::Result<()> {
    let limits = job.get("limits")?;
    let [time, memory, stack] = limits.split(' ').flat_map(str::parse).collect::<Vec<u64>>()[..] else {
        return Err(io::Error::other(format!("`{task}` is not a task that this mica-fuzz knows")));
    };
    let script = decode(subject.context.table, &fs::read(job.0.join("input"))?);
    let work = || {
        let judge = move |reading: &Reading| match reading {
            _ if reading.grown > memory => Some(CrashKind::Memory),
            _ => (reading.in_call > Duration::from_millis(time)).then_some(CrashKind::Hang),
        };
        let answer = job.clone();
        let _watch = Watch::start(vec![subject.context.table], judge, move |death, _| {
            let number = |number: Option<usize>| number.map_or("-".to_owned(), |number| number.to_string());
            let (side, method) = (number(death.side.map(|side| side as usize)), number(death.method));
            let _ = answer.set("fate", format!("{} {side} {method}", death.cause.name()));
            // Leaving now spares a core dump, but a sanitizer has more to say of a crash.
            if !matches!(death.cause, CrashKind::Exit | CrashKind::Crash) {
                process::exit(1);
            }
        });
        let mut session = subject.session().map_err(io::Error::other)?;
        job.set("fate", "started")?;
        let differed = perform(job, &mut session, task, &script)?;
        job.set("fate", if differed { "differed" } else { "passed" })
    };
    if stack == 0 {
        return work();
    }
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(stack as usize).spawn_scoped(scope, work)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Returns whether the two sides differ.
fn perform(job: &Job, session: &mut Session, task: &str, script: &Script) -> io::Result<bool> {
    let context = session.context;
    if task == TASKS[Task::TraceEach as usize] {
        job.set("trace", traced_source(&context, script, &[]))?;
        for group in script.groups().take(256) {
            let start = Script { steps: script.steps[..group.end].to_vec(), ..script.clone() };
            let trace = Trace::of(&mut session.executor, &start);
            job.set("trace", traced_source(&context, script, &trace.results))?;
        }
    }
    let finding = exec::judge(&mut session.executor, script, RunOptions::default());
    if task == TASKS[Task::Trace as usize] {
        let Trace { results: mut trace, difference } = Trace::of(&mut session.executor, script);
        let stopped = difference.is_some();
        while stopped && trace.last() == Some(&[None, None]) {
            trace.pop();
        }
        let ending = finding
            .as_ref()
            .map_or(String::new(), |finding| format!("\n{}", traced_finding(&context, finding)));
        job.set("trace", traced_source(&context, script, &trace) + &ending)?;
    }
    let differed = finding.is_some();
    if let Some(finding) = finding.filter(|_| task == TASKS[Task::Shrink as usize]) {
        job.set("shrunk", session.fail(finding, String::new()).bytes())?;
    }
    Ok(differed)
}
