//! Lists the distinct bugs among the inputs that a run has saved.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::files;
use crate::project::{FuzzBinary, FuzzCrate, Project, TestBuild, artifacts};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::triage::{Triage, announce};
use crate::worker::Worker;

/// After this long the remaining inputs are not shrunk. A bug that most programs hit leaves thousands of them.
const TIME_LIMIT: Duration = Duration::from_secs(120);
/// This many inputs of each kind (crash, time-out, out of memory) are shrunk however long that takes.
const LEAST_OF_EACH_KIND: usize = 20;

/// What the listing needs to know of the run.
pub(super) struct Run<'a> {
    pub binary: FuzzBinary,
    /// The seconds after which a call counted as a hang, if the user chose them.
    pub timeout: Option<u32>,
    pub warnings: &'a [String],
}

/// Shrinks the `findings`, which must be sorted, and prints a report for each distinct bug.
pub(super) fn print(
    project: &Project,
    fuzz: &FuzzCrate,
    run: Run<'_>,
    findings: &[PathBuf],
    json: bool,
) -> Result<()> {
    // The test is asked first, since it knows the true line of a panic in its own file, which tells two bugs apart.
    let test = if fuzz.is_hand_written() { None } else { Worker::in_test(project, &TestBuild::plain())? };
    let test = test.map(|test| test.with_timeout(run.timeout));
    let target = Worker::in_fuzz_target(run.binary)?.with_timeout(run.timeout);
    let mut in_test = Triage::default();
    let mut in_target = Triage::default();
    let start = Instant::now();
    let mut done = 0;
    for (rank, input) in ranked_within_kind(findings) {
        if rank >= LEAST_OF_EACH_KIND && start.elapsed() > TIME_LIMIT {
            continue;
        }
        announce(input, done, findings.len());
        let mut needs_target = true;
        if let Some(test) = &test {
            in_test.add_input(test, input)?;
            needs_target = in_test.passed.last() == Some(input);
        }
        if needs_target {
            in_target.add_input(&target, input)?;
        }
        done += 1;
    }

    for input in &in_target.passed {
        console::warning(format!("{} does not fail when it is run alone", files::shown(input)));
    }
    for bug in in_test.bugs.iter_mut().chain(&mut in_target.bugs) {
        bug.warnings = run.warnings.to_vec();
        bug.print(json)?;
    }
    let bugs = counted(in_test.bugs.len() + in_target.bugs.len(), "distinct bug");
    console::status("Found", format!("{bugs} in {}", counted(done, "input")));
    if test.is_some() && !in_target.bugs.is_empty() {
        console::warning(format!(
            "`cargo test` does not show the last {}: the fuzz target is built with other flags, and perhaps a sanitizer",
            counted(in_target.bugs.len(), "bug")
        ));
    }
    if done < findings.len() {
        console::warning(format!(
            "there was no time to shrink {}, which may show other bugs; `cargo mica minimize {}` takes all",
            counted(findings.len() - done, "more input"),
            project.argument()
        ));
    }
    Ok(())
}

/// Each of the sorted `findings`, with the number of those of its kind that come before it.
fn ranked_within_kind(findings: &[PathBuf]) -> impl Iterator<Item = (usize, &PathBuf)> {
    let kinds = findings.chunk_by(|left, right| artifacts::kind(left) == artifacts::kind(right));
    kinds.flat_map(|inputs| inputs.iter().enumerate())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_crashes_do_not_hide_a_time_out() {
        let mut findings: Vec<_> = (0..100).map(|n| PathBuf::from(format!("my-sets/crash-{n:03}"))).collect();
        findings.push("my-sets/timeout-0".into());
        assert_eq!(ranked_within_kind(&findings).count(), 101);
        let always_shrunk: Vec<_> =
            ranked_within_kind(&findings).filter(|(rank, _)| *rank < LEAST_OF_EACH_KIND).collect();
        assert_eq!(always_shrunk.len(), 21);
        assert_eq!(always_shrunk[20].1, &findings[100]);
    }
}
