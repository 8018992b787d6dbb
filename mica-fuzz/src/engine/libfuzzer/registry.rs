//! Gets the harnesses out of the tests that were compiled into a fuzz target, by running those tests.
//!
//! Meanwhile `check` and `run` hand their harness over and search nothing. So whatever a test does to make
//! its harness holds in the fuzz target too: local aliases, helper functions, macros, `.max_size(..)`.

use std::panic;
use std::sync::{Mutex, PoisonError};

use crate::session::Subject;

struct Test {
    run: fn(),
    ignored: bool,
}

static TESTS: Mutex<Vec<Test>> = Mutex::new(Vec::new());

/// The harnesses that the running test has reached, and whether each was checked.
static REACHED: Mutex<Vec<(Subject, bool)>> = Mutex::new(Vec::new());

/// Called before `main` for each test that may hold a harness.
pub fn enlist(test: fn(), ignored: bool) {
    TESTS.lock().unwrap_or_else(PoisonError::into_inner).push(Test { run: test, ignored });
}

pub(crate) fn collect(subject: &Subject, checked: bool) {
    REACHED.lock().unwrap_or_else(PoisonError::into_inner).push((*subject, checked));
}

/// The harnesses to fuzz. A test that fails when `run` finds nothing expects a difference, so its harness is
/// taken only if there is no other. The same goes for an ignored test.
pub(super) fn subjects() -> Vec<Subject> {
    let tests = std::mem::take(&mut *TESTS.lock().unwrap_or_else(PoisonError::into_inner));
    // libfuzzer-sys aborts on a panic. Ours must wrap its hook, and not the silent one.
    crate::exec::install_hook();
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let (mut wanted, mut spare) = (Vec::new(), Vec::new());
    for ignored in [false, true] {
        for test in tests.iter().filter(|test| test.ignored == ignored) {
            let passed = crate::config::collecting_harnesses(|| panic::catch_unwind(test.run).is_ok());
            for (subject, checked) in
                std::mem::take(&mut *REACHED.lock().unwrap_or_else(PoisonError::into_inner))
            {
                if checked || passed { &mut wanted } else { &mut spare }.push(subject);
            }
        }
        if !wanted.is_empty() {
            break;
        }
    }
    panic::set_hook(hook);
    let mut subjects = if wanted.is_empty() { spare } else { wanted };
    let identity = |subject: &Subject| {
        let (info, context) = (&subject.context.table.info, &subject.context);
        (info.module, info.name, context.origin.full, context.paired)
    };
    subjects.sort_by_key(identity);
    subjects.dedup_by_key(|subject| identity(subject));
    subjects
}
