//! Finds the harnesses in a built test or fuzz target.

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use wait_timeout::ChildExt;

use super::executable::{Executable, TemporaryJob};
use super::protocol::{HarnessInfo, JOB_VARIABLE, Request};
use crate::children::ProcessGroup;

/// How long a test may take to reach its harnesses.
const TIME_LIMIT: Duration = Duration::from_secs(30);
/// The test runner prints this after the name of a `#[should_panic]` test.
const SHOULD_PANIC: &str = " - should panic";

/// What one run of the executable reached.
struct Listing {
    harnesses: Vec<HarnessInfo>,
    passed: bool,
    stderr: String,
}

pub(super) fn in_fuzz_target(executable: &Executable) -> Result<Vec<HarnessInfo>> {
    let listing = list(executable, None)?;
    ensure!(
        listing.passed || !listing.harnesses.is_empty(),
        "the fuzz target does not start:\n{}",
        listing.stderr.trim()
    );
    Ok(listing.harnesses)
}

/// Runs each test, and makes the same choice among their harnesses as a fuzz target of the same file does.
///
/// A test that fails when `.run()` finds nothing expects a difference, so its harness is taken only if there is no
/// other. Ignored tests are run only if the others have no harness whose sides should agree.
pub(super) fn in_tests(executable: &Executable) -> Result<Vec<HarnessInfo>> {
    let all = executable.list_tests(&[])?;
    let ignored_names = executable.list_tests(&["--ignored"])?;
    let (ignored, ordinary): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|test| ignored_names.contains(test));

    let mut should_agree = Vec::new();
    let mut should_differ = Vec::new();
    for tests in [ordinary, ignored] {
        for test in &tests {
            let listing = list(executable, Some(test))?;
            for harness in listing.harnesses {
                if listing.passed || harness.checked {
                    should_agree.push(harness);
                } else {
                    should_differ.push(harness);
                }
            }
        }
        if !should_agree.is_empty() {
            break;
        }
    }

    let mut harnesses = if should_agree.is_empty() { should_differ } else { should_agree };
    let mut seen = HashSet::new();
    harnesses.retain(|harness| seen.insert(harness.key));
    Ok(harnesses)
}

fn list(executable: &Executable, test: Option<&str>) -> Result<Listing> {
    let temporary = TemporaryJob::new()?;
    let job = &temporary.job;
    job.send(Request::ListHarnesses)?;
    let printed = job.folder().join("stdout");
    let errors = job.folder().join("stderr");
    let mut command = executable.command(test);
    command
        .env(JOB_VARIABLE, job.folder())
        .stdout(fs::File::create(&printed)?)
        .stderr(fs::File::create(&errors)?);

    let _group = ProcessGroup::around(&mut command);
    let mut child = command.spawn().context("cannot run what was built")?;
    let passed = child.wait_timeout(TIME_LIMIT)?.is_some_and(|status| status.success());
    // The child is still running only if it is out of time. The harnesses that it has reached still count.
    let _ = child.kill();
    child.wait()?;
    let stderr = String::from_utf8_lossy(&fs::read(&errors)?).into_owned();

    if fs::read_to_string(&printed).is_ok_and(|text| text.contains(SHOULD_PANIC)) {
        return Ok(Listing { harnesses: Vec::new(), passed, stderr });
    }
    let mut harnesses = job.harnesses()?;
    harnesses.sort_by_key(|harness| (harness.line, harness.key));
    Ok(Listing { harnesses, passed, stderr })
}
