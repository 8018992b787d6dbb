//! Gets the harnesses out of the tests that were compiled into a fuzz target, by running those tests.
//!
//! Meanwhile `check` and `run` hand their harness over and search nothing. So whatever a test does to make its
//! harness holds in the fuzz target too: local aliases, helper functions, macros, `.max_size(..)`.

use std::panic;
use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::config;
use crate::exec::panic_message;
use crate::session::Subject;

/// A test that may hold a harness.
pub struct Test {
    /// Its module, starting with the name of the crate.
    pub module: &'static str,
    /// The name of its function.
    pub name: &'static str,
    /// Calls that function.
    pub run: fn() -> ExitCode,
    /// Whether it has `#[ignore]`.
    pub ignored: bool,
    /// How many harnesses its source suggests that it searches with.
    pub harnesses: usize,
}

impl Test {
    /// The name by which `cargo test` knows it.
    fn path(&self) -> String {
        match self.module.split_once("::") {
            Some((_crate, module)) => format!("{module}::{}", self.name),
            None => self.name.to_owned(),
        }
    }

    /// Runs the test, and says how it failed, if it did.
    fn failure(&self) -> Option<String> {
        match panic::catch_unwind(self.run) {
            Ok(code) if code == ExitCode::SUCCESS => None,
            Ok(_) => Some("it returned an error".to_owned()),
            Err(payload) => Some(format!("it panicked: {}", panic_message(&*payload))),
        }
    }
}

/// What the tests of a fuzz target gave.
#[derive(Default)]
pub(super) struct Harnesses {
    /// The harnesses to fuzz, each once.
    pub subjects: Vec<Subject>,
    /// A warning for each test that may have harnesses beyond those.
    pub left_out: Vec<String>,
}

/// A harness that a test has reached.
struct Reached {
    subject: Subject,
    /// Whether the test called `check`, and so demands that the two sides agree.
    checked: bool,
}

static TESTS: Mutex<Vec<Test>> = Mutex::new(Vec::new());
/// The harnesses that the running test has reached.
static REACHED: Mutex<Vec<Reached>> = Mutex::new(Vec::new());

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Is called before `main`, for each test that may hold a harness.
pub fn register(test: Test) {
    locked(&TESTS).push(test);
}

/// Takes a harness that a test has reached.
pub(crate) fn collect(subject: &Subject, checked: bool) {
    locked(&REACHED).push(Reached { subject: *subject, checked });
}

/// Runs the tests. It is an error if one fails before it has reached its harness.
pub(super) fn harnesses() -> Result<Harnesses, String> {
    let tests = std::mem::take(&mut *locked(&TESTS));
    // Mica's hook must wrap that of libfuzzer-sys, which aborts, and not the silent one below.
    crate::exec::install_hook();
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let found = config::collecting_harnesses(|| run_tests(&tests));
    panic::set_hook(hook);
    let mut found = found?;

    let identity = |subject: &Subject| {
        let context = &subject.context;
        (context.table.info.module, context.table.info.name, context.origin.full, context.paired)
    };
    found.subjects.sort_by_key(identity);
    found.subjects.dedup_by_key(|subject| identity(subject));
    Ok(found)
}

/// A test that fails when `run` finds nothing expects a difference, so its harness is taken only if there is no
/// other. An ignored test is run only if the others give no harness.
fn run_tests(tests: &[Test]) -> Result<Harnesses, String> {
    let mut expected_to_agree = Harnesses::default();
    let mut expected_to_differ = Vec::new();
    for ignored in [false, true] {
        for test in tests.iter().filter(|test| test.ignored == ignored) {
            let failure = test.failure();
            let reached = std::mem::take(&mut *locked(&REACHED));
            if let Some(failure) = &failure {
                expected_to_agree.left_out.extend(explain_failure(test, failure, &reached)?);
            }
            for Reached { subject, checked } in reached {
                if checked || failure.is_none() {
                    expected_to_agree.subjects.push(subject);
                } else {
                    expected_to_differ.push(subject);
                }
            }
        }
        if !expected_to_agree.subjects.is_empty() {
            return Ok(expected_to_agree);
        }
    }
    Ok(Harnesses { subjects: expected_to_differ, left_out: Vec::new() })
}

/// What the `failure` of a test means for its harnesses: an error if one is lost, and a warning if one may be.
fn explain_failure(test: &Test, failure: &str, reached: &[Reached]) -> Result<Option<String>, String> {
    let name = test.path();
    let stopped_at_run = reached.last().is_some_and(|last| !last.checked);
    if stopped_at_run {
        return Ok(Some(format!(
            "the test `{name}` fails when `.run()` finds nothing and counts nothing, so that harness and any later one \
             of the test are not fuzzed. To fuzz a harness, call `.check()` on it."
        )));
    }
    if reached.len() < test.harnesses {
        return Err(format!(
            "the test `{name}` failed before it reached a harness, which would not be fuzzed: {failure}\n\
             A fuzz target runs its tests in the folder that it was started in, and its CARGO_MANIFEST_DIR is that of \
             the fuzz crate. To leave the test out, give it `#[cfg(not(fuzzing))]`."
        ));
    }
    if reached.is_empty() {
        // The test only replays or evaluates programs.
        return Ok(None);
    }
    Ok(Some(format!(
        "the test `{name}` failed after `.check()`, so any later harness of it is not fuzzed: {failure}"
    )))
}
