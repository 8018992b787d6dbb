//! The live line of `cargo mica fuzz`.
//!
//! Coverage comes from libFuzzer's status lines. Runs and methods come from the files that each fuzzing
//! process keeps in a folder: see `coverage::progress` in mica-fuzz.

use std::collections::BTreeMap;
use std::fs;
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use tempfile::TempDir;

use crate::{console, files};

/// How lines begin that say nothing about the code under test.
const NOISE: &[&str] = &[
    "INFO: ",
    "WARNING: Failed to find function",
    "\tNEW_FUNC",
    "NOTE: libFuzzer has rudimentary",
    "      Combine libFuzzer with",
    "MS: ",
    "0x",
    "\\000mica",
    "Base64: ",
    "artifact_prefix=",
    "###### ",
    "Done ",
    "stat::",
    "DEDUP_TOKEN: ",
    "ASSERTION FAILED: FuzzerHash=",
    "SUMMARY: libFuzzer: deadly signal",
];

pub struct Progress {
    folder: TempDir,
    start: Instant,
    due: Duration,
    terminal: bool,
    /// Whether the line is on the terminal, with no line end after it.
    drawn: bool,
    in_dictionary: bool,
    /// The jobs that have failed, if fuzzing goes on after those.
    failures: Option<usize>,
    runs: u64,
    edges: u64,
    /// For each method, whether it has returned.
    methods: BTreeMap<String, bool>,
    /// For each process, its runs.
    processes: BTreeMap<std::path::PathBuf, u64>,
}

impl Progress {
    pub fn new(keep_going: bool) -> Result<Self> {
        Ok(Self {
            folder: TempDir::with_prefix("mica-progress")?,
            start: Instant::now(),
            due: Duration::from_secs(1),
            terminal: std::io::stderr().is_terminal(),
            drawn: false,
            in_dictionary: false,
            failures: keep_going.then_some(0),
            runs: 0,
            edges: 0,
            methods: BTreeMap::new(),
            processes: BTreeMap::new(),
        })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Asks each fuzzing process to stop, by taking its file away.
    pub fn dismiss(&mut self) {
        self.line();
        // A process may put its file back while the folder is being emptied.
        let _ = (0..10).any(|_| fs::remove_dir_all(self.folder()).is_ok());
    }

    /// Takes what it can from a line of libFuzzer's, and returns whether nothing in it is left to show.
    pub fn absorb(&mut self, line: &str) -> bool {
        let number = |text: &str| text.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u64>().ok();
        if let Some(runs) = line.strip_prefix('#').and_then(number).filter(|_| line.contains("exec/s")) {
            self.runs = self.runs.max(runs);
            self.edges =
                self.edges.max(line.split_once("cov: ").and_then(|(_, rest)| number(rest)).unwrap_or(0));
            return true;
        }
        if let Some(failures) = self.failures.as_mut().filter(|_| line.contains("ERROR: ")) {
            *failures += 1;
            return true;
        }
        if line.starts_with("###### ") {
            self.in_dictionary = line.contains("Recommended");
        }
        self.in_dictionary || NOISE.iter().any(|start| line.starts_with(start))
    }

    fn line(&mut self) -> String {
        for file in files::below(self.folder()) {
            let text = fs::read_to_string(&file).unwrap_or_default();
            // A file that is being written may be cut short.
            let mut lines = text.lines().filter(|_| text.ends_with('\n'));
            if let Some(runs) = lines.next().and_then(|runs| runs.parse().ok()) {
                self.processes.insert(file, runs);
            }
            for (mark, name) in lines.filter_map(|line| line.split_at_checked(1)) {
                *self.methods.entry(name.to_owned()).or_default() |= mark == "+";
            }
        }
        let (runs, seconds) =
            (self.runs.max(self.processes.values().sum()), self.start.elapsed().as_secs_f64());
        let reached = self.methods.values().filter(|&&reached| reached).count();
        let failures = self.failures.map_or(String::new(), |failures| format!(", {failures} failed"));
        let (rate, edges, methods) = (runs as f64 / seconds, self.edges, self.methods.len());
        format!(
            "{seconds:.0}s: {runs} programs, {rate:.0}/s, coverage {edges} edges, {reached}/{methods} methods reached{failures}"
        )
    }

    /// Redraws the line on a terminal. In a log it adds one, ever less often.
    pub fn show(&mut self) {
        let elapsed = self.start.elapsed();
        if elapsed < self.due {
            return;
        }
        let line = self.line();
        if self.terminal {
            self.clear();
            let _ = write!(std::io::stderr(), "{:>12} {line}", "Fuzzing");
            (self.drawn, self.due) = (true, elapsed + Duration::from_millis(500));
        } else {
            console::status("Fuzzing", line);
            self.due = elapsed + elapsed.min(Duration::from_secs(30));
        }
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.drawn) {
            let _ = write!(std::io::stderr(), "\r{:99}\r", "");
        }
    }

    pub fn finish(&mut self) {
        self.clear();
        console::status("Fuzzed", self.line());
        let missed: Vec<_> =
            self.methods.iter().filter(|(_, reached)| !**reached).map(|(name, _)| name.as_str()).collect();
        if !missed.is_empty() && self.runs >= 1000 {
            console::warning(format!("these never returned: {}", missed.join(", ")));
        }
    }
}
