//! The search of random mode: draw a program, run it, and stop at the first finding.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::any;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRunner, contextualize_config};

use super::commands;
use crate::exec::{Finding, panic_message};
use crate::print::Failure;
use crate::search::{Budget, Generator, OPENING_PROGRAMS, SMALL_MAX_LEN, programs_with_sample};
use crate::session::{Options, Provenance, Samples, Session, Stats, Subject};

/// The programs in a search, unless the user says otherwise.
const DEFAULT_CASES: u32 = 512;

/// `Harness::run`: a search that reads no file and writes none.
pub(crate) fn run(subject: &Subject) -> Result<Stats, Failure> {
    let mut session = subject.session()?;
    let search = Search::new(subject.options)?;
    match search.find(&mut session)? {
        None => Ok(session.stats_of_search(subject.options.samples)),
        Some(finding) => {
            let how = search.how_to_repeat(session.cases);
            Err(session.fail(finding, how))
        }
    }
}

/// The settings of one search, from the harness and from proptest's variables.
pub(super) struct Search {
    config: Config,
    seed: u64,
    /// Whether the seed is in the test's source, so that running the test again repeats the search.
    seed_is_in_source: bool,
    max_size: usize,
    samples: Samples,
}

impl Search {
    pub fn new(options: Options) -> Result<Self, Failure> {
        let mut config = contextualize_config(Config { cases: DEFAULT_CASES, ..Config::default() });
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
        })
    }

    /// Searches, after whatever `session` has already run.
    pub fn find(&self, session: &mut Session) -> Result<Option<Finding>, Failure> {
        catch_unwind(AssertUnwindSafe(|| self.draw_and_run(session))).map_err(|payload| {
            let reason = format!(
                "A panic outside the two types stopped the search (seed {}): {}\nIt came from a `compare` or \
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
    fn draw_and_run(&self, session: &mut Session) -> Option<Finding> {
        let mut runner = TestRunner::new(self.config.clone());
        let mut generator = Generator::new(session.context.table);
        if let Some(finding) = self.run_samples(session, &mut generator) {
            return Some(finding);
        }
        let mut budget = Budget::new(self.max_size);
        for case in 0..self.config.cases {
            let class = budget.next_class();
            let is_small = class.max_len <= SMALL_MAX_LEN;
            let seed = random_word(&mut runner);
            let script = if is_small && case < OPENING_PROGRAMS as u32 {
                generator.opening(seed)
            } else {
                generator.script(seed, class.max_len)
            };
            let work_before = session.executor.total_work;
            let provenance = if is_small { Provenance::Drawn } else { Provenance::DrawnLarge };
            if let Some(finding) = session.judge(&script, provenance) {
                return Some(finding);
            }
            generator.recycle(script);
            budget.charge(class, session.executor.total_work - work_before);
        }
        None
    }

    /// Gives each sample, whole, to each argument that can take it. These programs come on top of the cases.
    fn run_samples(&self, session: &mut Session, generator: &mut Generator) -> Option<Finding> {
        for sample in self.samples.iter() {
            generator.add_sample(sample);
            for script in programs_with_sample(session.context.table, generator, sample, self.seed) {
                if let Some(finding) = session.judge(&script, Provenance::Drawn) {
                    return Some(finding);
                }
            }
        }
        None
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

/// This avoids `runner.rng()`, whose methods are rand's and change between proptest's minor versions.
fn random_word(runner: &mut TestRunner) -> u64 {
    any::<u64>().new_tree(runner).expect("no number is rejected").current()
}
