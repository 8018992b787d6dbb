//! The searches of one engine, over cases and seeds.

use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use anyhow::Result;

use crate::binaries::{self, Build};
use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::kept::Kept;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::process;
use crate::search::Search;
use crate::stopwatch::AfterStop;

#[derive(Clone, Copy)]
pub struct Trials<'a> {
    pub options: &'a Options,
    pub engine: Engine,
    /// A binary that holds all the cases, in place of the usual ones.
    pub binary: Option<&'a Path>,
    pub seeds: u32,
    pub limit: u32,
    pub head_start: HeadStart,
    /// Whether only the median is wanted. Once most seeds have missed a bug, the rest cannot change that.
    pub only_median: bool,
    pub after_find: AfterStop,
    /// The ablation flags to switch off in turn, where `None` leaves all on. They alternate at every seed, so that
    /// a change in the machine's speed falls on all alike.
    pub without: &'a [Option<&'static str>],
}

/// One search, by its indices into the cases and into [`Trials::without`].
#[derive(Clone, Copy)]
struct Task {
    case: usize,
    seed: u32,
    flag: usize,
}

impl<'a> Trials<'a> {
    /// Searches of the buggy versions, with the user's seeds and limit.
    pub fn new(options: &'a Options, engine: Engine) -> Self {
        let limit = options.limit();
        Self {
            options,
            engine,
            binary: None,
            seeds: options.seeds,
            limit,
            head_start: HeadStart::Nothing,
            only_median: false,
            after_find: AfterStop::Kill,
            without: &[None],
        }
    }

    /// Gives the outcome of each seed, for each case. With several ablation flags, the cases repeat for each flag.
    pub fn run(self, cases: &[Case]) -> Result<Vec<Vec<Outcome>>> {
        let binaries = match self.binary {
            Some(binary) => vec![binary.to_owned(); cases.len()],
            None => binaries::for_cases(Build::Buggy, self.engine, cases)?,
        };
        let mut outcomes = vec![Vec::new(); self.without.len() * cases.len()];
        let tasks = self.tasks(cases.len());
        if tasks.is_empty() {
            return Ok(outcomes);
        }

        eprintln!("{}: up to {} searches of up to {} s", self.engine.title(), tasks.len(), self.limit);
        let kept = self.kept()?;
        let row = |task: Task| task.flag * cases.len() + task.case;
        let misses: Vec<_> = outcomes.iter().map(|_| AtomicU32::new(0)).collect();
        let measured = process::in_parallel(self.options.jobs, &tasks, |&task| -> Result<_> {
            let misses = &misses[row(task)];
            if self.only_median && misses.load(Relaxed) >= self.seeds.div_ceil(2) {
                return Ok(None);
            }
            let outcome = self.measure(task, cases[task.case], &binaries[task.case], kept.as_ref())?;
            if outcome.find().is_none() {
                misses.fetch_add(1, Relaxed);
            }
            Ok(Some(outcome))
        });
        for (&task, outcome) in tasks.iter().zip(measured) {
            outcomes[row(task)].extend(outcome?);
        }
        Ok(outcomes)
    }

    /// Each seed goes through all the cases, so that a case's misses are known when its next seed starts.
    fn tasks(self, cases: usize) -> Vec<Task> {
        let mut tasks = Vec::new();
        for seed in 1..=self.seeds {
            for case in 0..cases {
                tasks.extend((0..self.without.len()).map(|flag| Task { case, seed, flag }));
            }
        }
        tasks
    }

    /// Only a peer's results are kept.
    fn kept(self) -> Result<Option<Kept>> {
        if self.engine.is_mica() {
            return Ok(None);
        }
        Kept::open(&format!("{}-{:?}-{}s", self.engine.name(), self.head_start, self.limit)).map(Some)
    }

    fn measure(self, task: Task, case: Case, binary: &Path, kept: Option<&Kept>) -> Result<Outcome> {
        if self.options.keep_peers
            && let Some(earlier) = kept.and_then(|kept| kept.get(case, task.seed))
        {
            return Ok(earlier);
        }
        let search = Search {
            engine: self.engine,
            binary,
            case,
            seed: task.seed,
            limit: self.limit,
            head_start: self.head_start,
            without: self.without[task.flag],
            after_find: self.after_find,
        };
        let outcome = search.run()?;
        self.log(case, task.seed, &outcome);
        if let Some(kept) = kept {
            kept.add(case, task.seed, &outcome)?;
        }
        Ok(outcome)
    }

    fn log(self, case: Case, seed: u32, outcome: &Outcome) {
        let which = format!("{}; {}; seed {seed}", self.engine.title(), case.title);
        match outcome {
            Outcome::Crashed(output) => eprintln!("{which}: crashed\n{output}"),
            Outcome::Found(find) if self.options.verbose => {
                let report = find.report.as_deref().unwrap_or_default();
                eprintln!("{which}: found in {:.4} s\n{report}", find.seconds);
            }
            Outcome::TimedOut if self.options.verbose => eprintln!("{which}: timed out"),
            _ => {}
        }
    }
}
