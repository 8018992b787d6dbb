//! The files that observations go to, which all the threads of a process share.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::console::warn;

/// Programs recorded for one check in one process. Tyche's work grows with the square of this.
const PROGRAMS: u64 = 10_000;
/// The size of a file, in MiB.
const MEBIBYTES: u64 = 64;
/// The end of a file that only failures may fill.
const RESERVE: u64 = 2 << 20;

static OUTPUTS: Mutex<BTreeMap<PathBuf, Output>> = Mutex::new(BTreeMap::new());

/// Where the observations of one check go.
pub(super) struct Sink {
    pub path: PathBuf,
    /// Whether the file is this check's alone, so that a new run replaces the last.
    pub replaces: bool,
    pub property: String,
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
    fn with_output<T>(&self, act: impl FnOnce(&mut Output) -> T) -> T {
        act(OUTPUTS.lock().unwrap_or_else(PoisonError::into_inner).entry(self.path.clone()).or_default())
    }

    /// Claims room for an ordinary line, and returns how many this check has claimed. Once there is none,
    /// there never is again.
    pub fn claim(&self) -> Option<u64> {
        self.with_output(|output| {
            if output.broken || output.full {
                return None;
            }
            let lines = output.lines.entry(self.property.clone()).or_default();
            *lines += 1;
            if *lines == PROGRAMS + 1 {
                warn(&format!("after {PROGRAMS} programs, only failures are observed for {}", self.property));
            }
            (*lines <= PROGRAMS).then_some(*lines)
        })
    }

    /// Whether `claimed` lines are all that a check gets.
    pub fn is_last(claimed: u64) -> bool {
        claimed == PROGRAMS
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

/// Whether the file ends in the middle of a line, which would spoil the next one too.
fn is_torn(path: &Path) -> bool {
    let torn_at = || {
        let mut file = File::open(path).ok()?;
        let (end, mut last) = (file.seek(SeekFrom::End(-1)).ok()?, [0]);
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
