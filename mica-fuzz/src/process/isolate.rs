//! Runs a regression test for a crash in a process of its own.

use std::io::{self, Read};
use std::process::{self, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, thread};

use super::child::{self, Host, TemporaryFolder};
use super::protocol::isolated::{TestStage, stage_file};
use super::signals::peak_memory;
use super::watchdog::MB;
use crate::config::{self, ISOLATED_VARIABLE, ProcessRole};
use crate::console::{say, warn};

const MEMORY_LIMIT: u64 = 1024 * MB;
const MEMORY_POLL: Duration = Duration::from_millis(20);
/// How much of the end of the child's output is kept. A loop that prints could fill the memory otherwise.
const KEPT_OUTPUT_BYTES: usize = 1 << 16;
/// The test runner's exit code for a failed test.
const EXIT_TEST_FAILED: i32 = 101;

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
    match config::role() {
        ProcessRole::Standalone => run_as_parent(limit, test),
        ProcessRole::Isolated => run_as_child(test),
        ProcessRole::Worker { isolated: true, .. } => {
            limit_memory();
            test();
        }
        // The test was started only to find its harness, and a crash must not end that search.
        ProcessRole::Worker { isolated: false, .. } | ProcessRole::Collector => {}
    }
}

fn run_as_child(test: impl FnOnce()) {
    tell_parent(TestStage::Started);
    limit_memory();
    test();
    tell_parent(TestStage::Passed);
}

fn tell_parent(stage: TestStage) {
    if let Some(folder) = config::isolated_folder() {
        // A parent that hears nothing runs the test itself.
        let _ = stage_file(&folder).write(&stage);
    }
}

#[track_caller]
fn run_as_parent(limit: Duration, test: impl FnOnce()) {
    let limit = config::timeout(limit).unwrap_or_else(|error| panic!("{error}"));
    let Some(host) = Host::current_test() else { return test() };
    let ChildRun { status, stage, stderr } = match run_child(&host, limit) {
        Ok(run) => run,
        Err(error) => {
            warn(&format!("this test is not isolated, since no process could be started for it: {error}"));
            return test();
        }
    };
    let Some(status) = status else {
        panic!("the test hangs: it had not ended after {:?}\n{stderr}", limit.unwrap_or_default())
    };
    assert!(status.success(), "the test's process ended with {status}\n{stderr}");
    match stage {
        Some(TestStage::Passed) => {}
        Some(TestStage::Started) => panic!("the test's process exited before its end\n{stderr}"),
        // The test runner does not know this thread's name as a test.
        None => test(),
    }
}

struct ChildRun {
    /// It is `None` if the child ran out of time.
    status: Option<ExitStatus>,
    stage: Option<TestStage>,
    stderr: String,
}

fn run_child(host: &Host, limit: Option<Duration>) -> io::Result<ChildRun> {
    let folder = TemporaryFolder::new_in(&env::temp_dir())?;
    let mut child = host.command()?.env(ISOLATED_VARIABLE, folder.path()).stderr(Stdio::piped()).spawn()?;
    let pipe = child.stderr.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let reader = thread::spawn(move || read_tail(pipe));
    let status = child::wait(&mut child, limit)?;
    let stage = stage_file(folder.path()).read().ok();
    Ok(ChildRun { status, stage, stderr: reader.join().unwrap_or_default() })
}

fn read_tail(mut pipe: impl Read) -> String {
    let mut tail = Vec::new();
    let mut chunk = [0; 8192];
    while let Ok(length @ 1..) = pipe.read(&mut chunk) {
        tail.extend_from_slice(&chunk[..length]);
        tail.drain(..tail.len().saturating_sub(KEPT_OUTPUT_BYTES));
    }
    String::from_utf8_lossy(&tail).into_owned()
}

/// Starts a thread that ends the process once its memory has grown by [`MEMORY_LIMIT`].
fn limit_memory() {
    let limit = peak_memory() + MEMORY_LIMIT;
    thread::spawn(move || {
        while peak_memory() < limit {
            thread::sleep(MEMORY_POLL);
        }
        say(&format!("mica: out of memory: the test has taken over {} MB", MEMORY_LIMIT / MB));
        process::exit(EXIT_TEST_FAILED);
    });
}
