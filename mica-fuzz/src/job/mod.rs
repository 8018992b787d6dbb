//! Work that `cargo mica` asks of a test or a fuzz target, since only they can run the user's types.
//!
//! `MICA_JOB` names a folder with a file for each field of the request. The answer goes there the same way.
//! The process that is asked runs no program itself until a child of its own has survived it.

mod attempt;
mod examiner;

pub(crate) use examiner::{Examiner, Verdict};

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, io, process};

use crate::fatal::{Host, say};
use crate::harness::Subject;
use crate::hash::Fnv;
use crate::report::type_names;
use crate::saved;

const VARIABLE: &str = "MICA_JOB";
/// Changes when a field goes or changes its meaning. cargo-mica checks it.
const PROTOCOL: &str = "1";

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| env::var_os(VARIABLE).map(PathBuf::from));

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

/// Whether this process was started for a job.
pub(crate) fn is_requested() -> bool {
    FOLDER.is_some()
}

/// Called by each harness that a test reaches. Returns whether it should skip its search.
pub(crate) fn divert(subject: &Subject, checked: bool) -> bool {
    if is_requested() {
        serve(subject, Host::current_test().unwrap_or(Host::Test(String::new())), checked);
    }
    is_requested()
}

/// Does the job and exits, if it is for `subject`.
pub(crate) fn serve(subject: &Subject, host: Host, checked: bool) {
    let Some(job) = FOLDER.clone().map(Job) else { return };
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
    let examiner = Examiner::new(subject, host)?;
    if task == "trace" {
        let (report, passed) = examiner.trace(&script)?;
        job.set("report", report)?;
        return job.set("verdict", if passed { "passed" } else { "failed" });
    }
    match examiner.minimize(&script, "")? {
        Verdict::Passed => job.set("verdict", "passed"),
        Verdict::Failed { fault, report } => {
            job.set("bytes", fault.bytes)?;
            let fields = [
                ("id", format!("{:08x}", fault.id)),
                ("kind", fault.kind.to_owned()),
                ("side", fault.side.map_or("", |side| ["reference", "candidate"][side as usize]).to_owned()),
                ("method", fault.method.unwrap_or("drop").to_owned()),
                ("calls", fault.calls.to_string()),
                ("headline", fault.headline),
                ("program", fault.program),
                ("test", fault.test),
                ("report", report),
                ("verdict", "failed".to_owned()),
            ];
            fields.into_iter().try_for_each(|(field, value)| job.set(field, value))
        }
    }
}
