//! Runs this program again, to reach the same place in a process that can be lost.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::signals::peak_memory;
use super::{MB, say};
use crate::config::{self, ProcessRole};

/// What that child prints first.
const STARTED: &str = "mica: running in a process of its own";
/// What it prints once its test has passed.
const PASSED: &str = "mica: the isolated test passed";
const MEMORY: u64 = 1024 * MB;

/// The kind of program that a harness is in.
#[derive(Clone)]
pub(crate) enum Host {
    /// The test of this name.
    Test(String),
    FuzzTarget,
}

impl Host {
    /// The test that this thread is running. The test runner names the thread after it.
    pub fn current_test() -> Option<Self> {
        thread::current().name().filter(|name| *name != "main").map(|name| Self::Test(name.to_owned()))
    }

    /// A command that runs it again.
    pub fn command(&self) -> io::Result<Command> {
        let mut command = Command::new(env::current_exe()?);
        if let Self::Test(name) = self {
            command.args([name, "--exact", "--include-ignored", "--nocapture", "--test-threads=1"]);
        }
        command.stdin(Stdio::null()).stdout(Stdio::null());
        Ok(command)
    }
}

/// Waits for `child`, or kills it after `limit` and returns `None`.
pub(crate) fn wait(child: &mut Child, limit: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        if limit.is_some_and(|limit| start.elapsed() > limit) {
            child.kill()?;
            return child.wait().map(|_| None);
        }
        thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(500), Duration::from_millis(50)));
    }
}

/// Runs the body of a `#[test]` in a process of its own, so that a stack overflow, an abort or a hang fails
/// this test and no other. `cargo mica regress` writes such tests.
///
/// It starts the test again by its name, so call it once in a test, on the test's own thread. Anywhere else
/// it just calls `test`.
///
/// ```
/// mica_fuzz::isolated(std::time::Duration::from_secs(10), || assert_eq!(1 + 1, 2));
/// ```
///
/// # Panics
///
/// If `test` panics, dies, takes 1 GB of memory, or is still running after `limit`. `MICA_TIMEOUT` replaces
/// `limit`, in seconds, and 0 lifts it.
#[track_caller]
pub fn isolated(limit: Duration, test: impl FnOnce()) {
    let role = config::role();
    if matches!(role, ProcessRole::Isolated | ProcessRole::Worker { isolated: true, .. }) {
        say(STARTED);
        limit_memory();
        test();
        return say(PASSED);
    }
    // The test was started only to find its harness, and a bug must not end that search.
    if role != ProcessRole::Standalone {
        return;
    }
    let limit = config::timeout(limit).unwrap_or_else(|error| panic!("{error}"));
    match Host::current_test().and_then(|host| run_again(&host, limit).ok()) {
        Some((Some(status), said)) if status.success() && said.contains(PASSED) => {}
        Some((Some(status), said)) if !status.success() => {
            panic!("the test's process ended with {status}\n{said}")
        }
        Some((None, said)) => {
            panic!("the test hangs: it had not ended after {:?}\n{said}", limit.unwrap_or_default())
        }
        Some((_, said)) if said.contains(STARTED) => {
            panic!("the test's process exited before its end\n{said}")
        }
        // This is not a test that can be started by name.
        _ => test(),
    }
}

fn run_again(host: &Host, limit: Option<Duration>) -> io::Result<(Option<ExitStatus>, String)> {
    let mut child = host.command()?.env(config::ISOLATED_VARIABLE, "1").stderr(Stdio::piped()).spawn()?;
    let mut pipe = child.stderr.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let reader = thread::spawn(move || {
        // A loop that prints could fill the memory, so only the end is kept.
        let (mut said, mut chunk) = (Vec::new(), [0; 8192]);
        while let Ok(length @ 1..) = pipe.read(&mut chunk) {
            said.extend_from_slice(&chunk[..length]);
            said.drain(..said.len().saturating_sub(1 << 16));
        }
        String::from_utf8_lossy(&said).into_owned()
    });
    let status = wait(&mut child, limit)?;
    Ok((status, reader.join().unwrap_or_default()))
}

fn limit_memory() {
    let limit = peak_memory() + MEMORY;
    thread::spawn(move || {
        while peak_memory() < limit {
            thread::sleep(Duration::from_millis(20));
        }
        say(&format!("mica: out of memory: the test has taken over {} MB", MEMORY / MB));
        std::process::exit(101);
    });
}
