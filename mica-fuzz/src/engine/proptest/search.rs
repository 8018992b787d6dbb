//! Random mode: proptest's configuration and generator decide the programs.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::any;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, RngSeed, TestRunner, contextualize_config};

use crate::exec::panic_message;
use crate::print::Failure;
use crate::search::{Budget, Generator, OPENING_PROGRAMS, SMALL_MAX_LEN};
use crate::session::{Options, Provenance, Session, Stats, stats};

/// Programs in a search, unless the user says otherwise.
const CASES: u32 = 512;

pub(crate) fn search(session: &mut Session, options: Options) -> Result<Stats, Failure> {
    // One seed gives one search, whatever `PROPTEST_RNG_ALGORITHM` says.
    let config = contextualize_config(Config { cases: CASES, ..Config::default() });
    let config = Config { failure_persistence: None, rng_algorithm: RngAlgorithm::ChaCha, ..config };
    let seed = options.seed.unwrap_or_else(|| match config.rng_seed {
        RngSeed::Fixed(seed) => seed,
        // A seed that can be printed, and typed again.
        RngSeed::Random => number(&mut TestRunner::new(config.clone())) >> 32,
    });
    let cases = options.cases.unwrap_or(config.cases);
    // The loop is ours. The runner's own could only shrink the number that a program was drawn from, and would
    // obey `PROPTEST_FORK` and `PROPTEST_TIMEOUT`, which a project may set for its other tests.
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..config });
    let (mut generator, mut budget) =
        (Generator::new(session.context.table), Budget::new(options.max_size()?));
    let mut draw_and_run = || {
        let (grant, before, draw) = (budget.next_class(), session.executor.total_work, number(&mut runner));
        let provenance =
            if grant.max_len > SMALL_MAX_LEN { Provenance::DrawnLarge } else { Provenance::Drawn };
        let opens = session.cases < OPENING_PROGRAMS as u64 && grant.max_len <= SMALL_MAX_LEN;
        let script = if opens { generator.opening(draw) } else { generator.script(draw, grant.max_len) };
        let finding = session.judge(&script, provenance);
        generator.recycle(script);
        budget.charge(grant, session.executor.total_work - before);
        finding
    };
    match catch_unwind(AssertUnwindSafe(|| (0..cases).find_map(|_| draw_and_run()))) {
        Ok(Some(finding)) => {
            let how = match options.seed {
                Some(_) => format!("Found in program {}. To find it again:\n\n    cargo test", session.cases),
                None => format!(
                    "Found in program {}. To find it again:\n\n    PROPTEST_RNG_SEED={seed} cargo test",
                    session.cases
                ),
            };
            let test = std::thread::current()
                .name()
                .filter(|name| {
                    *name != "main" && name.chars().all(|c| c.is_alphanumeric() || "_:".contains(c))
                })
                .map(|name| format!(" {name}"));
            Err(session.fail(finding, how + &test.unwrap_or_default()))
        }
        Ok(None) => Ok(session.stats(stats::untested(session.context.table, &session.executor.call_counts))),
        Err(payload) => {
            let reason = panic_message(payload.as_ref());
            let reason = format!(
                "A panic outside the two types stopped the search (seed {seed}): {reason}\nIt came from a `compare` or \
                 `with` function, from the `PartialEq`, `Debug` or `Arbitrary` of an argument or result, or from Mica itself."
            );
            Err(Failure::unchecked(reason, &[]))
        }
    }
}

/// Not by `runner.rng()`: its methods are rand's, which change between proptest's minor versions.
fn number(runner: &mut TestRunner) -> u64 {
    any::<u64>().new_tree(runner).expect("no number is rejected").current()
}
