//! Tells `cargo mica fuzz` what libFuzzer cannot, such as which methods have been reached.

use std::time::{Duration, Instant};
use std::{io, process};

use super::protocol::{MessageFile, MethodProgress, Progress, ProgressFolder};
use crate::config;
use crate::session::Session;

const INTERVAL: Duration = Duration::from_millis(250);

pub(crate) struct ProgressReporter {
    file: MessageFile<Progress>,
    progress: Progress,
    next_report: Instant,
    stop_requested: bool,
}

impl ProgressReporter {
    /// Returns `None` unless `cargo mica fuzz` started this process.
    pub fn from_environment() -> Option<Self> {
        let folder = ProgressFolder::at(&config::progress_folder()?);
        Some(Self {
            file: folder.file_of(process::id()),
            progress: Progress::default(),
            next_report: Instant::now(),
            stop_requested: false,
        })
    }

    /// Whether it is time for another report. Early ones come by the count of runs, so that a short run has some.
    pub fn is_due(&self, runs: u64) -> bool {
        runs.is_power_of_two() || Instant::now() >= self.next_report
    }

    pub fn report<'a>(
        &mut self,
        runs: u64,
        sessions: impl Iterator<Item = &'a Session>,
        search_warnings: Option<Vec<String>>,
    ) {
        self.next_report = Instant::now() + INTERVAL;
        self.progress.runs = runs;
        self.progress.search_warnings = search_warnings;
        self.progress.methods.clear();
        for session in sessions {
            for method in session.stats(Vec::new()).methods() {
                self.progress.methods.push(MethodProgress {
                    name: format!("{}::{}", session.context.table.info.name, method.name()),
                    returned: method.calls() + method.probes() > method.agreed_panics(),
                });
            }
        }
        // Any error but the loss of the folder is no reason to stop fuzzing.
        let written = self.file.write(&self.progress);
        self.stop_requested = written.is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    }

    /// Has `cargo mica fuzz` give a warning. Returns whether it was sent.
    pub fn warn(&mut self, warning: &str) -> bool {
        self.progress.warnings.push(warning.to_owned());
        self.file.write(&self.progress).is_ok()
    }

    /// Asks `cargo mica fuzz` to report the bug that this process has found. Returns whether the request was sent.
    pub fn defer_report(&mut self) -> bool {
        self.progress.report_deferred = true;
        self.file.write(&self.progress).is_ok()
    }

    /// Whether `cargo mica fuzz` had asked this process to stop by the time of the last report.
    pub fn stop_requested(&self) -> bool {
        self.stop_requested
    }
}
