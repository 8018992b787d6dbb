//! Adds a test for each new bug beside its harness. If the tests do not build, every file is put back.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::rustfmt;
use super::source::{self, Insertion, Place};
use crate::files::{self, TextFile};
use crate::project::{Project, TestBuild};
use crate::terminal::console;
use crate::triage::Bug;
use crate::worker::protocol::HarnessInfo;
use crate::worker::{TestResult, Worker};

/// A file, and the tests that are to go into it.
struct FileEdit {
    file: TextFile,
    insertions: Vec<Insertion>,
}

struct NewTest {
    name: String,
    path: PathBuf,
    /// Whether the test fails only by running out of time or memory.
    is_slow: bool,
}

/// `worker` is the test in the `build` that has shown the `bugs`.
pub(super) fn add_tests(
    project: &Project,
    build: &TestBuild,
    worker: &Worker,
    bugs: &mut [Bug],
    json: bool,
) -> Result<()> {
    let mut edits = BTreeMap::new();
    let mut new_tests = Vec::new();
    for bug in bugs {
        let (path, harness_line) = destination(project, &bug.harness)?;
        let shown = files::shown(&path);
        let edit = match edits.entry(path.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(FileEdit { file: TextFile::read(&path)?, insertions: Vec::new() })
            }
        };
        bug.output = Some(shown.clone());
        bug.print(json)?;

        let place =
            Place::of(edit.file.body(), harness_line).with_context(|| format!("cannot parse {shown}"))?;
        let placeholder = &bug.report.test_name;
        let test = format!("// {}\n{}", bug.report.headline, place.with_locals(&bug.report.test));
        let test = rustfmt::formatted(project, &test, place.depth);
        let is_known = source::has_body(edit.file.body(), &test, placeholder);
        if !is_known && let Some(name) = free_name(bug, worker, edit.file.body())? {
            let note = note_on_build(project, build, &name, place.depth)?;
            edit.insertions.push(place.insertion(&(note + &test.replacen(placeholder, &name, 1))));
            new_tests.push(NewTest { name, path, is_slow: bug.report.exceeds_limit });
        } else {
            console::status("Kept", format!("the test for this that is already in {shown}"));
        }
    }
    let edits: Vec<_> = edits.into_values().filter(|edit| !edit.insertions.is_empty()).collect();
    if edits.is_empty() {
        return Ok(());
    }

    let rebuilt = apply_or_restore(project, build, &edits)?;
    for NewTest { name, path, is_slow } in new_tests {
        console::status("Added", format!("`{name}` to {}", files::shown(&path)));
        if !is_slow && rebuilt.run_test(&name)? == TestResult::Passed {
            console::warning(format!(
                "`{name}` passed just now: the bug may depend on chance, or on earlier programs"
            ));
        }
    }
    Ok(())
}

/// A comment that says how to run the test `name`, unless `cargo test` will do. The test is `depth` modules deep.
fn note_on_build(project: &Project, build: &TestBuild, name: &str, depth: usize) -> Result<String> {
    if build.is_plain() {
        return Ok(String::new());
    }
    let indent = "    ".repeat(depth);
    let command = build.command_line(project, name)?;
    Ok(format!(
        "{indent}// A plain `cargo test` does not show this bug. It takes the settings of the fuzz build:\n\
         {indent}//     {command}\n"
    ))
}

/// The file that gets the tests of `harness`, and the harness's line if it is in that file. The tests of a harness in
/// a library go to tests/NAME.rs.
fn destination(project: &Project, harness: &HarnessInfo) -> Result<(PathBuf, Option<usize>)> {
    let test_root: &Path = project.test()?.src_path.as_std_path();
    let harness_file = project.workspace_root().join(&harness.file);
    if test_root.parent().is_some_and(|tests| harness_file.starts_with(tests)) {
        Ok((harness_file, Some(harness.line)))
    } else {
        Ok((test_root.to_owned(), None))
    }
}

/// A name for the bug's test, or `None` if a test that was added for the same bug still fails.
fn free_name(bug: &Bug, worker: &Worker, source: &str) -> Result<Option<String>> {
    let words = bug.method().split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let method = Vec::from_iter(words).join("_").to_lowercase();
    let stem = format!("regression_{method}_{}_{}", bug.report.kind, bug.id());
    let mut name = stem.clone();
    for number in 2.. {
        if !source.contains(&format!("fn {name}(")) {
            break;
        }
        if worker.run_test(&name)? == TestResult::Failed {
            return Ok(None);
        }
        name = format!("{stem}_{number}");
    }
    Ok(Some(name))
}

/// Returns the test as it is built with the edits.
fn apply_or_restore(project: &Project, build: &TestBuild, edits: &[FileEdit]) -> Result<Worker> {
    let error = match apply(project, build, edits) {
        Ok(rebuilt) => return Ok(rebuilt),
        Err(error) => error,
    };
    let mut tests = String::new();
    for edit in edits {
        edit.file.restore()?;
        tests.extend(edit.insertions.iter().map(|insertion| insertion.text.as_str()));
    }
    Err(error.context(format!("nothing was changed, since this could not be added:\n{tests}\n")))
}

fn apply(project: &Project, build: &TestBuild, edits: &[FileEdit]) -> Result<Worker> {
    for edit in edits {
        edit.file.write(&source::with_insertions(&edit.file, &edit.insertions))?;
    }
    if !build.is_plain() {
        // The new tests must not break a plain `cargo test` either.
        project.build_test(&TestBuild::plain())?;
    }
    Worker::in_test(project, build)?.context("the harness has gone")
}
