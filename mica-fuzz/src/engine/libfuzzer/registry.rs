//! Gets the harnesses out of the tests that were compiled into a fuzz target, by running those tests.
//!
//! Meanwhile `check` and `run` hand their harness over and search nothing. So whatever a test does to make its
//! harness holds in the fuzz target too: local aliases, helper functions, macros, `.max_size(..)`.

use std::panic;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::config;
use crate::session::Subject;

struct Test {
    run: fn(),
    ignored: bool,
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
pub fn register(test: fn(), ignored: bool) {
    locked(&TESTS).push(Test { run: test, ignored });
}

/// Takes a harness that a test has reached.
pub(crate) fn collect(subject: &Subject, checked: bool) {
    locked(&REACHED).push(Reached { subject: *subject, checked });
}

/// The harnesses to fuzz, each once.
pub(super) fn subjects() -> Vec<Subject> {
    let tests = std::mem::take(&mut *locked(&TESTS));
    // Mica's hook must wrap that of libfuzzer-sys, which aborts, and not the silent one below.
    crate::exec::install_hook();
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let mut subjects = config::collecting_harnesses(|| run_tests(&tests));
    panic::set_hook(hook);

    let identity = |subject: &Subject| {
        let context = &subject.context;
        (context.table.info.module, context.table.info.name, context.origin.full, context.paired)
    };
    subjects.sort_by_key(identity);
    subjects.dedup_by_key(|subject| identity(subject));
    subjects
}

/// A test that fails when `run` finds nothing expects a difference, so its harness is taken only if there is no
/// other. An ignored test is run only if the others give no harness.
fn run_tests(tests: &[Test]) -> Vec<Subject> {
    let mut expected_to_differ = Vec::new();
    for ignored in [false, true] {
        let mut expected_to_agree = Vec::new();
        for test in tests.iter().filter(|test| test.ignored == ignored) {
            let passed = panic::catch_unwind(test.run).is_ok();
            for reached in std::mem::take(&mut *locked(&REACHED)) {
                if reached.checked || passed {
                    expected_to_agree.push(reached.subject);
                } else {
                    expected_to_differ.push(reached.subject);
                }
            }
        }
        if !expected_to_agree.is_empty() {
            return expected_to_agree;
        }
    }
    expected_to_differ
}
