//! `cargo mica regress`.

mod adopt;
mod source;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::files::Text;
use crate::fuzz_crate::{Build, FuzzCrate};
use crate::inputs::Inputs;
use crate::project::Project;
use crate::triage::{Fault, Triage};
use crate::worker::Worker;
use crate::{Verdict, console, files};

/// What mica-fuzz calls the test that it writes.
const PLACEHOLDER: &str = "mica_test_name";

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  cargo mica regress sets\n  cargo mica regress sets fuzz/artifacts/sets/crash-0a1b"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
}

pub fn run(args: Args) -> Result<Verdict> {
    let (project, inputs) = args.inputs.find()?;
    let fuzz = FuzzCrate::of(&project);
    if fuzz.source().is_none() {
        project.test()?;
    }
    if inputs.is_empty() {
        console::next(
            "There is no failing input to make a test of. To look for one",
            format!("cargo mica fuzz {}", project.argument()),
        );
        return Ok(Verdict::Clean);
    }
    let mut triage = Triage { passed: inputs.clone(), ..Triage::default() };
    match project.test().ok().map(|_| Worker::in_test(&project)).transpose()?.flatten() {
        Some(worker) => {
            triage = Triage::of(&worker, &inputs)?;
            add_tests(&project, &worker, &mut triage.faults, args.inputs.json)?;
        }
        None => ensure!(fuzz.is_hand_written(), "no test in tests/{}.rs checks a `harness!`", project.name),
    }
    let rest: Vec<_> =
        triage.passed.iter().chain(triage.refused.iter().map(|(path, _)| path)).cloned().collect();
    if fuzz.is_hand_written() && !rest.is_empty() {
        // The target may test other types than any test does.
        let in_target = Triage::of(&Worker::in_fuzz_target(fuzz.build(&Build::default())?)?, &rest)?;
        (triage.passed, triage.refused) = (in_target.passed, in_target.refused);
        if !in_target.faults.is_empty() {
            let (adopted, worker) = adopt::test_from_target(&project, &fuzz)?;
            let failing: Vec<_> =
                in_target.faults.iter().map(|fault| PathBuf::from(&fault.inputs[0])).collect();
            let mut more = Triage::of(&worker, &failing)?;
            add_tests(&adopted, &worker, &mut more.faults, args.inputs.json)?;
            triage.faults.append(&mut more.faults);
            triage.passed.append(&mut more.passed);
        }
    }
    triage.account_for_the_rest()?;
    if triage.faults.is_empty() {
        let hint = format!(
            "If only a sanitizer sees the fault, `cargo mica replay {} -s address` shows it",
            project.argument()
        );
        ensure!(
            args.inputs.given.is_empty(),
            "no input fails under `cargo test`, so no test was added. {hint}"
        );
        console::note(format!("No input fails under `cargo test` now, so no test was added. {hint}."));
    } else {
        let elsewhere = !std::env::current_dir()?.starts_with(project.root());
        let package = if elsewhere { format!(" -p {}", project.package.name) } else { String::new() };
        console::next("This fails until the code is mended", format!("cargo test{package}"));
    }
    Ok(Verdict::Clean)
}

/// Puts a test for each new fault beside its harness. If they do not build, every file is put back.
fn add_tests(project: &Project, worker: &Worker, faults: &mut [Fault], json: bool) -> Result<()> {
    let root = project.test()?.src_path.as_std_path();
    let mut edits = BTreeMap::<PathBuf, (Text, Vec<source::Insertion>)>::new();
    let mut added = Vec::new();
    for fault in faults {
        // A harness in a library has no place for a test of ours.
        let own = project.workspace.workspace_root.as_std_path().join(&fault.harness.file);
        let beside = root.parent().is_some_and(|tests| own.starts_with(tests));
        let (path, line) = if beside { (own, fault.harness.line) } else { (root.to_owned(), 0) };
        if !edits.contains_key(&path) {
            edits.insert(path.clone(), (Text::read(&path)?, Vec::new()));
        }
        let (text, insertions) = edits.get_mut(&path).context("it was just inserted")?;
        fault.output = Some(files::shown(&path));
        fault.print(json)?;
        let place = source::Place::of(text.body(), line)
            .with_context(|| format!("cannot parse {}", files::shown(&path)))?;
        let test = source::formatted(
            project,
            &place,
            &format!("// {}\n{}", fault.headline, place.with_locals(&fault.test)),
        );
        let known = source::has_body(text.body(), &test, PLACEHOLDER);
        match if known { None } else { name_for(fault, worker, text.body())? } {
            Some(name) => {
                insertions.push(place.insertion(&test.replacen(PLACEHOLDER, &name, 1)));
                added.push((name, path, ["hang", "out_of_memory"].contains(&fault.kind.as_str())));
            }
            None => console::status(
                "Kept",
                format!("the test for this that is already in {}", files::shown(&path)),
            ),
        }
    }
    edits.retain(|_, (_, insertions)| !insertions.is_empty());
    if edits.is_empty() {
        return Ok(());
    }
    let written =
        edits.values().try_for_each(|(text, insertions)| text.write(&source::inserted(text, insertions)));
    let rebuilt = match written.and_then(|()| Worker::in_test(project)?.context("the harness has gone")) {
        Ok(rebuilt) => rebuilt,
        Err(error) => {
            edits.values().try_for_each(|(text, _)| text.restore())?;
            let tests: String =
                edits.values().flat_map(|(_, insertions)| insertions).map(|new| new.text.as_str()).collect();
            return Err(
                error.context(format!("nothing was changed, since this could not be added:\n{tests}\n"))
            );
        }
    };
    for (name, path, slow) in added {
        console::status("Added", format!("`{name}` to {}", files::shown(&path)));
        if !slow && rebuilt.passes(&name)? == Some(true) {
            console::warning(format!(
                "`{name}` passed just now: the fault may depend on chance, or on earlier programs"
            ));
        }
    }
    Ok(())
}

/// A name for the fault's test, or `None` if a test that was added for the same fault still fails.
fn name_for(fault: &Fault, worker: &Worker, file: &str) -> Result<Option<String>> {
    let words = fault.method.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let stem =
        format!("regression_{}_{}_{}", Vec::from_iter(words).join("_").to_lowercase(), fault.kind, fault.id);
    let mut name = stem.clone();
    for number in 2.. {
        if !file.contains(&format!("fn {name}(")) {
            break;
        }
        if worker.passes(&name)? == Some(false) {
            return Ok(None);
        }
        name = format!("{stem}_{number}");
    }
    Ok(Some(name))
}
