//! The search of random mode: draw a program, run it, and stop at the first finding.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use proptest::prelude::any;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRunner, contextualize_config};

use super::commands;
use super::progress::Progress;
use super::surveys::Surveys;
use super::time_limit::TimeLimit;
use crate::exec::{Finding, panic_message};
use crate::print::Failure;
use crate::program::Script;
use crate::search::{Budget, Generator, Injector, OPENING_PROGRAMS, SMALL_MAX_LEN, programs_with_sample};
use crate::session::{Options, Provenance, Samples, Session, Stats, Subject};

/// The programs in a search, unless the user says otherwise.
const DEFAULT_CASES: u32 = 512;
/// Stands in proptest's configuration for a search that only its time limit ends.
const ENDLESS: u32 = u32::MAX;

/// `Harness::run`: a search that reads no file and writes none.
pub(crate) fn run(subject: &Subject) -> Result<Stats, Failure> {
    let mut session = subject.session()?;
    let search = Search::new(subject.options)?;
    match search.find(&mut session, None)? {
        Found::Nothing { shortfall } => Ok(session.stats_of_search(subject.options.samples, shortfall)),
        Found::Finding(finding) => {
            let how = search.how_to_repeat(session.cases);
            let shrunk = session.shrink_until(finding, search.shrinking_deadline());
            Err(session.report(shrunk, how))
        }
    }
}

/// What came of a search.
pub(super) enum Found {
    Finding(Finding),
    Nothing {
        /// A warning, if the time limit ended the search before it had run what the user asked for.
        shortfall: Option<String>,
    },
}

/// The settings of one search, from the harness and from proptest's variables.
pub(super) struct Search {
    config: Config,
    seed: u64,
    /// Whether the seed is in the test's source, so that running the test again repeats the search.
    seed_is_in_source: bool,
    max_size: usize,
    samples: Samples,
    time_limit: Option<TimeLimit>,
}

impl Search {
    /// This starts the clock of the time limit.
    pub fn new(options: Options) -> Result<Self, Failure> {
        let time_limit = options.time_limit()?.map(TimeLimit::start);
        let cases = if time_limit.is_some() { ENDLESS } else { DEFAULT_CASES };
        let mut config = contextualize_config(Config { cases, ..Config::default() });
        config.failure_persistence = None;
        // One seed gives one search, whatever `PROPTEST_RNG_ALGORITHM` says.
        config.rng_algorithm = RngAlgorithm::ChaCha;
        let seed = match (options.seed, config.rng_seed) {
            (Some(seed), _) | (None, RngSeed::Fixed(seed)) => seed,
            // Half a word is short enough to print and to type again.
            (None, RngSeed::Random) => random_word(&mut TestRunner::new(config.clone())) >> 32,
        };
        config.rng_seed = RngSeed::Fixed(seed);
        if let Some(cases) = options.cases {
            config.cases = cases;
        }
        Ok(Self {
            config,
            seed,
            seed_is_in_source: options.seed.is_some(),
            max_size: options.max_size()?,
            samples: options.samples,
            time_limit,
        })
    }

    /// Searches, after whatever `session` has already run.
    pub fn find(&self, session: &mut Session, progress: Option<&Progress>) -> Result<Found, Failure> {
        let work_at_start = session.executor.total_work;
        let mut runs = Runs { session, progress, time_limit: self.time_limit, work_at_start };
        catch_unwind(AssertUnwindSafe(|| self.draw_and_run(&mut runs))).map_err(|payload| {
            let reason = format!(
                "A panic outside the two types stopped the search (seed {}): {}\nIt came from an `accept`, `compare` or \
                 `with` function, from the `PartialEq`, `Debug` or `Arbitrary` of an argument or result, or from Mica itself.",
                self.seed,
                panic_message(payload.as_ref()),
            );
            Failure::unchecked(reason, &[])
        })
    }

    /// This loop stands in for that of proptest's runner, which could only shrink the number that a program was
    /// drawn from. That loop would also obey `PROPTEST_FORK` and `PROPTEST_TIMEOUT`, which a project may set for
    /// its other tests.
    fn draw_and_run(&self, runs: &mut Runs<'_>) -> Found {
        let mut runner = TestRunner::new(self.config.clone());
        let mut generator = Generator::new(runs.session.context.table);
        if let Some(found) = self.run_samples(runs, &mut generator) {
            return found;
        }
        let mut budget = Budget::new(self.max_size);
        let mut surveys = Surveys::new(self.seed, self.time_limit.map(TimeLimit::length));
        let mut injector = Injector::new(runs.session.context.table);
        let mut faulted = None;
        let cases = if self.config.cases == ENDLESS { u64::MAX } else { self.config.cases.into() };
        for case in 0..cases {
            if runs.is_out_of_time() {
                let asked_for_more = self.config.cases != ENDLESS;
                let shortfall = format!("the time limit ended the search after {case} of {cases} programs");
                return Found::Nothing { shortfall: asked_for_more.then_some(shortfall) };
            }
            if let Some(finding) = surveys.run_due(runs.session, &mut generator, case) {
                return Found::Finding(finding);
            }
            if let Some(script) = faulted.take() {
                match runs.judge(&script, Provenance::Drawn) {
                    Some(finding) => return Found::Finding(finding),
                    None => continue,
                }
            }
            let class = budget.next_class();
            let is_small = class.max_len <= SMALL_MAX_LEN;
            let seed = random_word(&mut runner);
            let script = if is_small && case < OPENING_PROGRAMS as u64 {
                generator.opening(seed)
            } else {
                generator.script_of(seed, class)
            };
            let work_before = runs.session.executor.total_work;
            let provenance = if is_small { Provenance::Drawn } else { Provenance::DrawnLarge };
            if let Some(finding) = runs.judge(&script, provenance) {
                return Found::Finding(finding);
            }
            faulted = injector.aim(&script, runs.session.executor.fault_sites(), seed);
            generator.recycle(script);
            budget.charge(class, runs.session.executor.total_work - work_before);
        }
        Found::Nothing { shortfall: None }
    }

    /// Gives each sample, whole, to each argument that can take it. These programs come on top of the cases.
    /// Returns what came of the search, if it ends here.
    fn run_samples(&self, runs: &mut Runs<'_>, generator: &mut Generator) -> Option<Found> {
        for sample in self.samples.iter() {
            generator.add_sample(sample);
            for script in programs_with_sample(runs.session.context.table, generator, sample, self.seed) {
                if runs.is_out_of_time() {
                    let shortfall = "the time limit ended the search before each sample had been tried";
                    return Some(Found::Nothing { shortfall: Some(shortfall.to_owned()) });
                }
                if let Some(finding) = runs.judge(&script, Provenance::Drawn) {
                    return Some(Found::Finding(finding));
                }
            }
        }
        None
    }

    /// When the shrinking of a finding must end, if it begins now.
    pub fn shrinking_deadline(&self) -> Option<Instant> {
        self.time_limit?.shrinking_deadline()
    }

    /// The assignment that makes `cargo test` repeat this search, unless it needs none.
    pub fn seed_variable(&self) -> Option<String> {
        if self.seed_is_in_source { None } else { Some(format!("PROPTEST_RNG_SEED={}", self.seed)) }
    }

    /// The end of a report for a finding that was not saved.
    pub fn how_to_repeat(&self, cases: u64) -> String {
        let command = commands::repeat_search(self.seed_variable());
        format!("Found in program {cases}. To find it again:\n\n    {command}")
    }
}

/// Runs the programs of one search, within its time.
struct Runs<'a> {
    session: &'a mut Session,
    progress: Option<&'a Progress>,
    time_limit: Option<TimeLimit>,
    /// The executor's work before the search began.
    work_at_start: u64,
}

impl Runs<'_> {
    fn is_out_of_time(&self) -> bool {
        self.time_limit.is_some_and(TimeLimit::has_passed)
    }

    /// Runs `script`, or as much of it as there is time for.
    fn judge(&mut self, script: &Script, provenance: Provenance) -> Option<Finding> {
        if let Some(progress) = self.progress {
            progress.count(self.session.cases);
        }
        if let Some(limit) = self.time_limit {
            let executor = &mut self.session.executor;
            executor.pace = limit.pace(executor.total_work - self.work_at_start);
        }
        let deadline = self.time_limit.and_then(TimeLimit::deadline);
        self.session.judge_observed(script, provenance, &mut [], deadline)
    }
}

/// This avoids `runner.rng()`, whose methods are rand's and change between proptest's minor versions.
fn random_word(runner: &mut TestRunner) -> u64 {
    any::<u64>().new_tree(runner).expect("no number is rejected").current()
}
