//! The distinct faults among the inputs that a run has saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::figures::counted;
use crate::fuzz_crate::{Binary, FuzzCrate};
use crate::project::Project;
use crate::triage::{Triage, announce};
use crate::worker::Worker;
use crate::{console, files};

/// A fault that most programs hit leaves thousands of inputs. After this long the rest are not shrunk,
const PATIENCE: Duration = Duration::from_secs(120);
/// except that this many of each kind are: crashes, time-outs and memory stops.
const AT_LEAST: usize = 20;

/// `findings` are sorted.
pub fn print(
    project: &Project,
    fuzz: &FuzzCrate,
    binary: Binary,
    findings: &[PathBuf],
    json: bool,
) -> Result<()> {
    // The test knows the true line of a panic in its own file, which tells two such faults apart.
    let test = if fuzz.is_hand_written() { None } else { Worker::in_test(project)? };
    let target = Worker::in_fuzz_target(binary)?;
    let (mut in_test, mut in_target) = (Triage::default(), Triage::default());
    let (start, mut done) = (Instant::now(), 0);
    for input in due(findings, || start.elapsed() > PATIENCE) {
        announce(input, done, findings.len());
        if let Some(test) = &test {
            in_test.examine(test, input)?;
        }
        if test.is_none() || in_test.passed.pop().is_some() {
            in_target.examine(&target, input)?;
        }
        done += 1;
    }
    for input in &in_target.passed {
        console::warning(format!("{} does not fail when it is run alone", files::shown(input)));
    }
    in_test.faults.iter().chain(&in_target.faults).try_for_each(|fault| fault.print(json))?;
    let faults = counted(in_test.faults.len() + in_target.faults.len(), "distinct fault");
    console::status("Found", format!("{faults} in {}", counted(done, "input")));
    if test.is_some() && !in_target.faults.is_empty() {
        console::warning(format!(
            "`cargo test` does not show the last {}: the fuzz target is built with other flags, and perhaps a sanitizer",
            counted(in_target.faults.len(), "fault")
        ));
    }
    if done < findings.len() {
        console::warning(format!(
            "there was no time to shrink {}, which may show other faults; `cargo mica minimize {}` takes all",
            counted(findings.len() - done, "more input"),
            project.argument()
        ));
    }
    Ok(())
}

/// The inputs to shrink. libFuzzer names each `KIND-HASH`.
fn due(findings: &[PathBuf], is_late: impl Fn() -> bool + Copy) -> impl Iterator<Item = &PathBuf> {
    fn kind(path: &Path) -> Option<&str> {
        path.file_name()?.to_str()?.split('-').next()
    }
    findings.chunk_by(|a, b| kind(a) == kind(b)).flat_map(move |inputs| {
        inputs
            .iter()
            .enumerate()
            .take_while(move |&(at, _)| at < AT_LEAST || !is_late())
            .map(|(_, input)| input)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_crashes_do_not_hide_a_time_out() {
        let mut findings: Vec<_> = (0..100).map(|n| PathBuf::from(format!("my-sets/crash-{n:03}"))).collect();
        findings.push("my-sets/timeout-0".into());
        assert_eq!(due(&findings, || false).count(), 101);
        let late: Vec<_> = due(&findings, || true).collect();
        assert_eq!((late.len(), late[20]), (21, &findings[100]));
    }
}
