//! One search, by one engine, for one bug.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::outcome::{Effort, Find, Outcome, Shrunk};
use crate::process::{self, End, Run};
use crate::stopwatch::{self, AfterStop, Timing};

/// libFuzzer prints one of these when its start-up is over.
const STARTED: &[&str] = &["starting from an empty corpus", "seed corpus: files:"];
pub const MICA_FOUND: &str = "mica: found a difference";
/// The report of a fuzz target has this after its program.
const MICA_SHRUNK: &str = "Found in run";
/// Each side prints these before it shrinks or unwinds anything. A crash is a find for both.
const MICA_REPORTS: &[&str] = &[MICA_FOUND, "deadly signal"];
const PEER_REPORTS: &[&str] = &["panicked at", "deadly signal"];
/// How many lines of a crashed process's output are shown.
const LAST_LINES: usize = 20;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub engine: Engine,
    pub binary: &'a Path,
    pub case: Case,
    pub seed: u32,
    /// In CPU seconds.
    pub limit: u32,
    pub head_start: HeadStart,
    /// The ablation flag to switch off.
    pub without: Option<&'static str>,
    /// Whether a libFuzzer process may go on to shrink what it has found. Random mode always does.
    pub after_find: AfterStop,
}

impl<'a> Search<'a> {
    /// A search with the first seed, from an empty corpus, with no technique switched off.
    pub fn new(engine: Engine, binary: &'a Path, case: Case, limit: u32) -> Self {
        Self {
            engine,
            binary,
            case,
            seed: 1,
            limit,
            head_start: HeadStart::Nothing,
            without: None,
            after_find: AfterStop::Kill,
        }
    }

    pub fn run(self) -> Result<Outcome> {
        if self.engine.is_libfuzzer() {
            return self.run_libfuzzer();
        }
        let run = process::run(self.command(), self.limit)?;
        if run.end != End::Finished {
            return Ok(missed(&run));
        }
        let find = if self.engine == Engine::Random { self.random_find(&run)? } else { machine_find(&run)? };
        Ok(Outcome::Found(find))
    }

    pub fn command(self) -> Command {
        let mut command = process::command(self.binary);
        if let Some(bug) = self.case.bug {
            command.env("FAULT", bug);
        }
        if let Some(flag) = self.without {
            command.env("MICA_WITHOUT", flag);
        }
        if self.engine.is_libfuzzer() {
            command.env("CASE", self.case.name);
            command.args([&format!("-seed={}", self.seed), "-verbosity=0", "-print_funcs=0"]);
            if self.engine == Engine::ValueProfile {
                command.arg("-use_value_profile=1");
            }
            command.args(self.head_start.libfuzzer_arguments(self.case));
        } else {
            command.args([self.case.name, &self.seed.to_string()]);
        }
        command
    }

    fn run_libfuzzer(self) -> Result<Outcome> {
        let reports = if self.engine.is_mica() { MICA_REPORTS } else { PEER_REPORTS };
        Ok(match stopwatch::time(self.command(), self.limit, STARTED, reports, self.after_find)? {
            Timing::Stopped { start, stop, rest } => {
                let report = rest.filter(|rest| rest.contains(MICA_SHRUNK));
                Outcome::Found(Find { seconds: stop - start, start_up: start, report, ..Find::default() })
            }
            Timing::Ended(run) => missed(&run),
        })
    }

    /// Tells Mica's search from its shrinking, by running the programs before the failing one again.
    fn random_find(self, whole: &Run) -> Result<Find> {
        let total_seconds: f64 = whole.figure("seconds")?;
        let programs: u64 = whole.figure("programs")?;
        let mut command = self.command();
        command.arg((programs - 1).to_string());
        let before = process::finish(command, 3 * self.limit)?;
        let seconds = before.figure::<f64>("seconds")?.min(total_seconds);
        let effort = match before.figure::<u64>("calls") {
            Ok(calls) => Some(Effort { programs, calls: calls + whole.figure::<u64>("drawn")? }),
            // A type with a random hash seed may fail sooner this time, and then there is no count.
            Err(_) => None,
        };
        let (_figures, report) = whole.output.split_once('\n').unwrap_or_default();
        let shrunk = Shrunk { seconds: total_seconds - seconds, calls: whole.figure("shrunk")? };
        Ok(Find { seconds, start_up: 0.0, effort, shrunk: Some(shrunk), report: Some(report.to_owned()) })
    }
}

fn machine_find(run: &Run) -> Result<Find> {
    let effort = Effort { programs: run.figure("programs")?, calls: run.figure("calls")? };
    Ok(Find { seconds: run.figure("seconds")?, effort: Some(effort), ..Find::default() })
}

fn missed(run: &Run) -> Outcome {
    if run.end == End::OutOfTime {
        return Outcome::TimedOut;
    }
    let lines: Vec<_> = run.output.lines().collect();
    Outcome::Crashed(lines[lines.len().saturating_sub(LAST_LINES)..].join("\n"))
}
