//! Follows the progress that the processes of a fuzzing run report.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::Result;
use tempfile::TempDir;

use super::protocol::ProgressFolder;
use crate::terminal::console;

/// How often removing the folder is tried. A process may put its file back while the folder is being emptied.
const REMOVAL_TRIES: usize = 10;

pub struct ProgressMonitor {
    temporary: TempDir,
    runs_by_process: BTreeMap<u32, u64>,
    /// For each method, whether a call of it has returned.
    methods: BTreeMap<String, bool>,
    /// The warnings that hold however the search goes on, and have yet to be taken.
    warnings: Vec<String>,
    /// The search of the process that has run the most programs. In fork mode a short job warns of much that a long
    /// one disproves.
    longest_search: Search,
    report_deferred: bool,
    warned_of_version: bool,
}

#[derive(Default)]
struct Search {
    runs: u64,
    warnings: Vec<String>,
}

impl ProgressMonitor {
    pub fn new() -> Result<Self> {
        Ok(Self {
            temporary: TempDir::with_prefix("mica-progress")?,
            runs_by_process: BTreeMap::new(),
            methods: BTreeMap::new(),
            warnings: Vec::new(),
            longest_search: Search::default(),
            report_deferred: false,
            warned_of_version: false,
        })
    }

    /// The folder that the fuzz target must be told of.
    pub fn folder(&self) -> &Path {
        self.temporary.path()
    }

    /// Reads what each process has written since the last call.
    pub fn refresh(&mut self) {
        let reports = match ProgressFolder::at(self.folder()).read_all() {
            Ok(reports) => reports,
            Err(mismatch) => {
                if !self.warned_of_version {
                    console::warning(mismatch);
                    self.warned_of_version = true;
                }
                return;
            }
        };
        for (process, progress) in reports {
            self.runs_by_process.insert(process, progress.runs);
            self.report_deferred |= progress.report_deferred;
            self.warnings.extend(progress.warnings);
            if let Some(warnings) = progress.search_warnings
                && progress.runs >= self.longest_search.runs
            {
                self.longest_search = Search { runs: progress.runs, warnings };
            }
            for method in progress.methods {
                *self.methods.entry(method.name).or_default() |= method.returned;
            }
        }
    }

    /// Asks each fuzzing process to stop, by removing the folder.
    pub fn request_stop(&mut self) {
        self.refresh();
        for _ in 0..REMOVAL_TRIES {
            if fs::remove_dir_all(self.folder()).is_ok() {
                break;
            }
        }
    }

    pub fn runs(&self) -> u64 {
        self.runs_by_process.values().sum()
    }

    pub fn method_count(&self) -> usize {
        self.methods.len()
    }

    /// How many methods have returned from a call.
    pub fn reached_method_count(&self) -> usize {
        self.methods.values().filter(|&&returned| returned).count()
    }

    /// The warnings that have been read since the last call, with repeats.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// What the search would warn of if it ended now.
    pub fn search_warnings(&self) -> &[String] {
        &self.longest_search.warnings
    }

    /// Whether a process found a bug and left its report to cargo-mica.
    pub fn report_deferred(&self) -> bool {
        self.report_deferred
    }
}
