//! Work that `cargo mica` asks of a test or a fuzz target, since only they can run the user's types.
//!
//! `MICA_JOB` names a folder with a file for each field of the request. The answer goes there the same way.
//! The process that is asked runs no program itself until a child of its own has survived it.

mod attempt;
mod examiner;

pub(crate) use examiner::{CrashMinimizer, Verdict};

use std::path::{Path, PathBuf};
use std::{fs, io, process};

use crate::config::{self, ProcessRole};
use crate::console::say;
use crate::model::hash::Fnv;
use crate::print::type_names;
use crate::process::Host;
use crate::session::Subject;
use crate::session::saved;

/// Changes when a field goes or changes its meaning. cargo-mica checks it.
const PROTOCOL: &str = "1";

/// The folder of one job.
#[derive(Clone)]
struct Job(PathBuf);

impl Job {
    fn get(&self, field: &str) -> io::Result<String> {
        fs::read_to_string(self.0.join(field))
    }

    fn set(&self, field: &str, value: impl AsRef<[u8]>) -> io::Result<()> {
        fs::write(self.0.join(field), value)
    }
}

/// The folder of the request that this process was started for.
fn requested_folder() -> Option<&'static Path> {
    match config::role() {
        ProcessRole::Worker { job, .. } => Some(job),
        _ => None,
    }
}

/// Called by each harness that a test reaches in a worker process.
pub(crate) fn serve_in_test(subject: &Subject, checked: bool) {
    serve(subject, Host::current_test().unwrap_or(Host::Test(String::new())), checked);
}

/// Does the job and exits, if it is for `subject`.
pub(crate) fn serve(subject: &Subject, host: Host, checked: bool) {
    let Some(job) = requested_folder().map(|folder| Job(folder.to_owned())) else { return };
    let done = job.get("task").and_then(|task| match task.as_str() {
        "list" => list(&job, subject, &host, checked).map(|()| false),
        _ if job.get("harness")? != key(subject) => Ok(false),
        "describe" | "trace" | "minimize" => answer(&job, subject, host, &task).map(|()| true),
        _ => attempt::serve(&job, subject, &task).map(|()| true),
    });
    match done {
        Ok(false) => {}
        Ok(true) => process::exit(0),
        Err(error) => {
            say(&format!("mica: the job in {} failed: {error}", job.0.display()));
            process::exit(2)
        }
    }
}

/// Tells the harnesses of one program apart.
fn key(subject: &Subject) -> String {
    let (origin, info) = (&subject.context.origin, &subject.context.table.info);
    let text = format!("{} {} {} {} {:?}", origin.file, origin.line, info.module, info.name, origin.full);
    format!("{:08x}", Fnv::of(text.as_bytes()).finish())
}

fn list(job: &Job, subject: &Subject, host: &Host, checked: bool) -> io::Result<()> {
    let (context, test) = (&subject.context, if let Host::Test(name) = host { name.as_str() } else { "" });
    let entry =
        Job(job.0.join(format!("harness-{}-{:08x}", key(subject), Fnv::of(test.as_bytes()).finish())));
    fs::create_dir_all(&entry.0)?;
    let [reference, candidate] = type_names(context);
    let fields = [
        ("protocol", PROTOCOL),
        ("key", &key(subject)),
        ("test", test),
        ("file", context.origin.file),
        ("line", &context.origin.line.to_string()),
        ("signature", context.table.info.name),
        ("reference", &reference),
        ("candidate", if context.paired { &candidate } else { "" }),
        ("checked", &checked.to_string()),
    ];
    fields.into_iter().try_for_each(|(field, value)| entry.set(field, value))
}

/// Answers with a `verdict`: `refused` with a `report`, `passed`, or `failed`. To describe an input runs nothing.
fn answer(job: &Job, subject: &Subject, host: Host, task: &str) -> io::Result<()> {
    let refuse = |reason: String| job.set("report", reason).and_then(|()| job.set("verdict", "refused"));
    let (session, file) = match (subject.session(), saved::read(Path::new(&job.get("input")?))) {
        (Ok(session), Ok(file)) => (session, file),
        (Err(failure), _) => return refuse(failure.to_string()),
        (_, Err(error)) => return refuse(error.to_string()),
    };
    let losses = saved::losses(&session, &file);
    job.set("foreign", losses.iter().any(saved::is_foreign).to_string())?;
    job.set("whole", losses.iter().all(saved::is_foreign).to_string())?;
    let (script, warnings) = match saved::open(&session, &file) {
        Ok(opened) => opened,
        Err(refusal) => return refuse(refusal.to_string()),
    };
    job.set("warnings", warnings.join("\n"))?;
    job.set("calls", script.calls().to_string())?;
    let methods = script.steps.iter().map(|step| subject.context.table.methods[step.method].info.name);
    job.set("methods", methods.collect::<Vec<_>>().join("\n"))?;
    if task == "describe" {
        return job.set("verdict", "passed");
    }
    let examiner = CrashMinimizer::new(subject, host)?;
    if task == "trace" {
        let (report, passed) = examiner.trace(&script)?;
        job.set("report", report)?;
        return job.set("verdict", if passed { "passed" } else { "failed" });
    }
    match examiner.minimize(&script, "")? {
        Verdict::Passed => job.set("verdict", "passed"),
        Verdict::Failed { bug, report } => {
            job.set("bytes", bug.bytes)?;
            let fields = [
                ("id", format!("{:08x}", bug.id)),
                ("kind", bug.kind.to_owned()),
                ("side", bug.side.map_or("", |side| ["reference", "candidate"][side as usize]).to_owned()),
                ("method", bug.method.unwrap_or("drop").to_owned()),
                ("calls", bug.calls.to_string()),
                ("headline", bug.headline),
                ("program", bug.program),
                ("test", bug.test),
                ("report", report),
                ("verdict", "failed".to_owned()),
            ];
            fields.into_iter().try_for_each(|(field, value)| job.set(field, value))
        }
    }
}
