//! One search, by one engine, for one fault.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::binaries::{self, Build};
use crate::cases::Case;
use crate::kept::Kept;
use crate::options::Options;
use crate::process::{self, End, Run};
use crate::stopwatch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Random,
    Coverage,
    /// libFuzzer on a derived `Vec<Op>`.
    Derived,
    /// proptest-state-machine.
    Machine,
}

impl Engine {
    pub const ALL: [Self; 4] = [Self::Random, Self::Coverage, Self::Derived, Self::Machine];
    pub const MICA: [Self; 2] = [Self::Random, Self::Coverage];

    /// Its name on the command line, which is also its cargo feature.
    pub fn name(self) -> &'static str {
        ["random", "coverage", "derived", "machine"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Mica, random", "Mica, coverage", "Derived `Vec<Op>`", "State machine"][self as usize]
    }

    pub fn is_libfuzzer(self) -> bool {
        matches!(self, Self::Coverage | Self::Derived)
    }

    fn binary(self, case: Case) -> String {
        match self {
            Self::Random | Self::Machine => self.name().to_owned(),
            Self::Coverage => format!("mica-{}", case.name),
            Self::Derived => format!("derived-{}", case.name),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Found(Find),
    TimedOut,
    /// It died without a report. This is its last output.
    Crashed(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Find {
    /// CPU time until the difference was seen, less start-up.
    pub seconds: f64,
    /// The start-up of a libFuzzer process.
    pub start_up: f64,
    /// libFuzzer is stopped before it can give these.
    pub effort: Option<Effort>,
    /// From Mica in random mode.
    pub shrunk: Option<Shrunk>,
}

/// What a search ran, up to the difference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Effort {
    pub programs: u64,
    /// Drawn calls.
    pub calls: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shrunk {
    /// CPU time for the failing program and its shrinking.
    pub seconds: f64,
    pub calls: u64,
    pub report: String,
}

impl Outcome {
    pub fn find(&self) -> Option<&Find> {
        if let Self::Found(find) = self { Some(find) } else { None }
    }
}

/// The searches of one engine, for any cases.
#[derive(Clone, Copy)]
pub struct Trials<'a> {
    pub options: &'a Options,
    pub engine: Engine,
    pub build: Build,
    pub seeds: u32,
    pub limit: u32,
    /// The idea that an ablation build leaves out.
    pub without: Option<&'static str>,
}

impl<'a> Trials<'a> {
    /// On the faulty versions, with the user's seeds and limit.
    pub fn new(options: &'a Options, engine: Engine) -> Self {
        Self {
            options,
            engine,
            build: Build::Faulty,
            seeds: options.seeds,
            limit: options.limit,
            without: None,
        }
    }

    /// For each case, the outcome of each seed.
    pub fn run(self, cases: &[Case]) -> Result<Vec<Vec<Outcome>>> {
        let tasks = cases
            .iter()
            .enumerate()
            .flat_map(|(at, &case)| (1..=self.seeds).map(move |seed| (at, case, seed)));
        let tasks: Vec<_> = tasks.collect();
        let keeps = self.build == Build::Faulty && !Engine::MICA.contains(&self.engine);
        let kept = keeps.then(|| Kept::open(self.engine, self.limit)).transpose()?;
        let earlier = |case, seed| kept.as_ref().filter(|_| self.options.keep_peers)?.get(case, seed);
        let binaries = if tasks.iter().all(|&(_, case, seed)| earlier(case, seed).is_some()) {
            Vec::new()
        } else {
            let names: Vec<_> = cases.iter().map(|&case| self.engine.binary(case)).collect();
            binaries::build(self.build, self.engine, &names)?
        };
        eprintln!("{}: {} searches of up to {} s", self.engine.title(), tasks.len(), self.limit);
        let outcomes = process::in_parallel(self.options.jobs, &tasks, |&(at, case, seed)| {
            if let Some(outcome) = earlier(case, seed) {
                return Ok(outcome);
            }
            let outcome = self.search(&binaries[at], case, seed)?;
            self.log(case, seed, &outcome);
            kept.iter().try_for_each(|kept| kept.add(case, seed, &outcome))?;
            Ok(outcome)
        });
        let outcomes = outcomes.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(outcomes.chunks(self.seeds as usize).map(<[_]>::to_vec).collect())
    }

    /// What [`run`](Self::run) would give without each of `ideas`. They take turns at every seed, so that a
    /// change in the machine's speed falls on all alike.
    pub fn run_without_each(
        self,
        cases: &[Case],
        ideas: &[Option<&'static str>],
    ) -> Result<Vec<Vec<Vec<Outcome>>>> {
        let names: Vec<_> = cases.iter().map(|&case| self.engine.binary(case)).collect();
        let binaries = binaries::build(self.build, self.engine, &names)?;
        let tasks: Vec<_> = (0..cases.len())
            .flat_map(|at| (1..=self.seeds).map(move |seed| (at, seed)))
            .flat_map(|(at, seed)| (0..ideas.len()).map(move |idea| (at, seed, idea)))
            .collect();
        eprintln!("{}: {} searches of up to {} s", self.engine.title(), tasks.len(), self.limit);
        let outcomes = process::in_parallel(self.options.jobs, &tasks, |&(at, seed, idea)| {
            let outcome = Self { without: ideas[idea], ..self }.search(&binaries[at], cases[at], seed)?;
            self.log(cases[at], seed, &outcome);
            anyhow::Ok(outcome)
        });
        let mut sorted = vec![vec![Vec::new(); cases.len()]; ideas.len()];
        for (&(at, _, idea), outcome) in tasks.iter().zip(outcomes) {
            sorted[idea][at].push(outcome?);
        }
        Ok(sorted)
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

    fn search(self, binary: &Path, case: Case, seed: u32) -> Result<Outcome> {
        let command = |more: &[String]| {
            let mut command = process::command(binary);
            command.envs(case.fault.map(|fault| ("FAULT", fault)));
            command.envs(self.without.map(|idea| ("MICA_WITHOUT", idea)));
            if self.engine.is_libfuzzer() {
                command.args([&format!("-seed={seed}"), "-verbosity=0", "-print_funcs=0"]);
            } else {
                command.args([case.name, &seed.to_string()]);
            }
            command.args(more);
            command
        };
        let unfound = |run: Run| {
            let lines: Vec<_> = run.output.lines().collect();
            let last = lines[lines.len().saturating_sub(20)..].join("\n");
            if run.end == End::OutOfTime { Outcome::TimedOut } else { Outcome::Crashed(last) }
        };
        if self.engine.is_libfuzzer() {
            let reports: &[&str] = match self.engine {
                Engine::Coverage => &["mica: found a difference"],
                _ => &["panicked at", "deadly signal"],
            };
            let lap = stopwatch::time(command(&[]), self.limit, "starting from an empty corpus", reports)?;
            return Ok(lap.map_or_else(unfound, |lap| {
                Outcome::Found(Find { seconds: lap.stop - lap.start, start_up: lap.start, ..Find::default() })
            }));
        }
        let run = process::run(command(&[]), self.limit)?;
        Ok(match (run.end, self.engine) {
            (End::Finished, Engine::Random) => Outcome::Found(self.split(&run, command)?),
            (End::Finished, _) => {
                let effort = Some(Effort { programs: run.figure("programs")?, calls: run.figure("calls")? });
                Outcome::Found(Find { seconds: run.figure("seconds")?, effort, ..Find::default() })
            }
            _ => unfound(run),
        })
    }

    /// Tells Mica's search from its shrinking, by running the programs before the failing one again.
    fn split(self, whole: &Run, command: impl Fn(&[String]) -> Command) -> Result<Find> {
        let (total, programs): (f64, u64) = (whole.figure("seconds")?, whole.figure("programs")?);
        let before = process::finish(command(&[(programs - 1).to_string()]), 3 * self.limit)?;
        let seconds = before.figure::<f64>("seconds")?.min(total);
        // A type with a random hash seed may fail sooner this time, and then there is no count.
        let calls = before.figure::<u64>("calls").ok().zip(whole.figure::<u64>("drawn").ok());
        let report = whole.output.split_once('\n').map_or("", |(_, report)| report).to_owned();
        Ok(Find {
            seconds,
            start_up: 0.0,
            effort: calls.map(|(passed, failed)| Effort { programs, calls: passed + failed }),
            shrunk: Some(Shrunk { seconds: total - seconds, calls: whole.figure("shrunk")?, report }),
        })
    }
}
