//! The files that observations go to, which all the threads of a process share.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::config::ObservationTarget;
use crate::console::warn;
use crate::model::hash::Fnv;
use crate::print::{Context, Origin};

/// Programs recorded for one check in one process. Tyche's work grows with the square of this.
const PROGRAMS: u64 = 10_000;
/// The size of a file, in MiB.
const MEBIBYTES: u64 = 64;
/// The end of a file that only failures may fill.
const RESERVE: u64 = 2 << 20;

static OUTPUTS: Mutex<BTreeMap<PathBuf, Output>> = Mutex::new(BTreeMap::new());

/// Where the observations of one check go.
pub(super) struct Sink {
    path: PathBuf,
    /// Whether the file is this check's alone, so that a new run replaces the last.
    replaces: bool,
    /// The name of the check, as Tyche shows it.
    pub property: String,
    /// The test that runs the check, or else the place of its harness.
    pub test: String,
}

/// Room for one line.
pub(super) struct Claim {
    /// Whether the check gets no more lines, failures aside.
    pub is_last: bool,
}

/// What a line is worth, once room is short.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Priority {
    Ordinary,
    Failure,
}

#[derive(Default)]
struct Output {
    /// Whether this process has made the file ready.
    prepared: bool,
    /// Whether a write has failed.
    broken: bool,
    full: bool,
    /// The lines offered for each property.
    lines: BTreeMap<String, u64>,
}

impl Sink {
    /// `types` are the names of the types under test.
    pub fn new(target: ObservationTarget, context: &Context, types: &[String]) -> Self {
        let test = place(&context.origin);
        let property = format!("{}: {} ({test})", context.table.info.name, types.join(" vs "));
        match target {
            ObservationTarget::Tyche => {
                Self { path: tyche_file(&context.origin, &property), replaces: true, property, test }
            }
            ObservationTarget::File(path) => Self { path, replaces: false, property, test },
        }
    }

    fn with_output<T>(&self, act: impl FnOnce(&mut Output) -> T) -> T {
        act(OUTPUTS.lock().unwrap_or_else(PoisonError::into_inner).entry(self.path.clone()).or_default())
    }

    /// Claims room for an ordinary line. Once there is none, there never is again.
    pub fn claim(&self) -> Option<Claim> {
        self.with_output(|output| {
            if output.broken || output.full {
                return None;
            }
            let lines = output.lines.entry(self.property.clone()).or_default();
            *lines += 1;
            if *lines == PROGRAMS + 1 {
                warn(&format!("after {PROGRAMS} programs, only failures are observed for {}", self.property));
            }
            if *lines > PROGRAMS { None } else { Some(Claim { is_last: *lines == PROGRAMS }) }
        })
    }

    /// Appends `line`, which ends with a newline. Trouble costs one warning, and never fails the check.
    pub fn append(&self, line: &str, priority: Priority) {
        self.with_output(|output| {
            if output.broken {
                return;
            }
            let path = self.path.display();
            match self.write(output, line, priority) {
                Ok(true) => {}
                Ok(false) if output.full => {}
                Ok(false) => {
                    output.full = true;
                    warn(&format!(
                        "{path} has reached its limit of {MEBIBYTES} MiB; delete it to observe more"
                    ));
                }
                Err(error) => {
                    output.broken = true;
                    warn(&format!("MICA_OBSERVE: cannot write to {path}: {error}"));
                }
            }
        });
    }

    /// Returns whether there was room. The file is opened anew each time: a process may run thousands of
    /// checks, and the user may delete the file to start afresh.
    fn write(&self, output: &mut Output, line: &str, priority: Priority) -> io::Result<bool> {
        let first = !std::mem::replace(&mut output.prepared, true);
        if first && let Some(folder) = self.path.parent() {
            fs::create_dir_all(folder)?;
        }
        if first && self.replaces {
            File::create(&self.path)?;
        }
        let mut file = File::options().create(true).append(true).open(&self.path)?;
        let limit = (MEBIBYTES << 20) - if priority == Priority::Failure { 0 } else { RESERVE };
        if file.metadata()?.len() + line.len() as u64 > limit {
            return Ok(false);
        }
        if first && is_torn(&self.path) {
            file.write_all(b"\n")?;
        }
        // The system places one write to a file in append mode whole, whatever other processes do.
        file.write_all(line.as_bytes())?;
        Ok(true)
    }
}

/// What tells this check from another of the same types. A test's name outlasts edits, and a line number does not.
fn place(origin: &Origin) -> String {
    let crate_name = origin.module.split("::").next().unwrap_or_default();
    match std::thread::current().name() {
        Some(test) if test != "main" => format!("{crate_name}::{test}"),
        _ => format!("{}:{}", origin.file, origin.line),
    }
}

/// A file for `property` alone, in the folder that Tyche watches at the root of the workspace.
fn tyche_file(origin: &Origin, property: &str) -> PathBuf {
    let package = Path::new(origin.package_dir.unwrap_or("."));
    let root = package.ancestors().find(|folder| folder.join("Cargo.lock").is_file()).unwrap_or(package);
    let words: Vec<_> =
        property.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let hash = Fnv::of(property.as_bytes()).finish();
    root.join(".quickcheck/observations").join(format!("{:.80}-{hash:08x}.jsonl", words.join("_")))
}

/// Whether the file ends in the middle of a line, which would spoil the next one too.
fn is_torn(path: &Path) -> bool {
    let torn_at = || {
        let mut file = File::open(path).ok()?;
        let end = file.seek(SeekFrom::End(-1)).ok()?;
        let mut last = [0];
        file.read_exact(&mut last).ok()?;
        (last != *b"\n").then_some(end)
    };
    // A line that another process is still writing looks the same, for a moment.
    path.is_file()
        && torn_at().is_some_and(|end| {
            std::thread::sleep(Duration::from_millis(200));
            torn_at() == Some(end)
        })
}
