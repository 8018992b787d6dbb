//! The searches of one engine, over cases and seeds.

use std::path::Path;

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

#[derive(Clone, Copy)]
pub struct Trials<'a> {
    pub options: &'a Options,
    pub engine: Engine,
    pub build: Build,
    pub seeds: u32,
    pub limit: u32,
    pub head_start: HeadStart,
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
            build: Build::Buggy,
            seeds: options.seeds,
            limit,
            head_start: HeadStart::Nothing,
            without: &[None],
        }
    }

    /// Gives the outcome of each seed, for each case. With several ablation flags, the cases repeat for each flag.
    pub fn run(self, cases: &[Case]) -> Result<Vec<Vec<Outcome>>> {
        let kept = self.kept()?;
        let mut outcomes = vec![Vec::new(); self.without.len() * cases.len()];
        let row = |task: Task| task.flag * cases.len() + task.case;

        let mut tasks = Vec::new();
        for task in self.tasks(cases.len()) {
            let earlier = kept.as_ref().and_then(|kept| kept.get(cases[task.case], task.seed));
            match earlier {
                Some(outcome) if self.options.keep_peers => outcomes[row(task)].push(outcome),
                _ => tasks.push(task),
            }
        }
        if tasks.is_empty() {
            return Ok(outcomes);
        }

        let binaries = binaries::for_cases(self.build, self.engine, cases)?;
        eprintln!("{}: {} searches of up to {} s", self.engine.title(), tasks.len(), self.limit);
        let measured = process::in_parallel(self.options.jobs, &tasks, |&task| {
            self.measure(task, cases[task.case], &binaries[task.case], kept.as_ref())
        });
        for (&task, outcome) in tasks.iter().zip(measured) {
            outcomes[row(task)].push(outcome?);
        }
        Ok(outcomes)
    }

    fn tasks(self, cases: usize) -> Vec<Task> {
        let mut tasks = Vec::new();
        for case in 0..cases {
            for seed in 1..=self.seeds {
                tasks.extend((0..self.without.len()).map(|flag| Task { case, seed, flag }));
            }
        }
        tasks
    }

    /// Only a peer's results on the buggy versions are kept.
    fn kept(self) -> Result<Option<Kept>> {
        if self.engine.is_mica() || self.build != Build::Buggy {
            return Ok(None);
        }
        Kept::open(&format!("{}-{:?}-{}s", self.engine.name(), self.head_start, self.limit)).map(Some)
    }

    fn measure(self, task: Task, case: Case, binary: &Path, kept: Option<&Kept>) -> Result<Outcome> {
        let search = Search {
            engine: self.engine,
            binary,
            case,
            seed: task.seed,
            limit: self.limit,
            head_start: self.head_start,
            without: self.without[task.flag],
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
            Outcome::Found(find) if self.options.verbose || self.build == Build::Fixed => {
                let report = find.shrunk.as_ref().map_or("", |shrunk| &shrunk.report);
                eprintln!("{which}: found in {:.4} s\n{report}", find.seconds);
            }
            Outcome::TimedOut if self.options.verbose => eprintln!("{which}: timed out"),
            _ => {}
        }
    }
}
