//! Why this process is running, which decides what a harness does when a test reaches it.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::variables::{ISOLATED_VARIABLE, JOB_VARIABLE};

/// Why this process is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProcessRole {
    /// The user started it, as a test or as a fuzz target. A harness searches.
    Standalone,
    /// It runs the body of one isolated test. A harness searches.
    Isolated,
    /// It serves the request in the folder `job`. A harness answers that request, and does not search.
    Worker {
        job: &'static Path,
        /// Whether the harness that it must reach is inside the body of an isolated test.
        isolated: bool,
    },
    /// It is a fuzz target that is running its tests to find their harnesses. A harness only registers.
    Collector,
}

static JOB: LazyLock<Option<PathBuf>> = LazyLock::new(|| env::var_os(JOB_VARIABLE).map(PathBuf::from));
static COLLECTING: AtomicBool = AtomicBool::new(false);

/// The role of this process.
pub(crate) fn role() -> ProcessRole {
    if COLLECTING.load(SeqCst) {
        return ProcessRole::Collector;
    }
    let isolated = env::var_os(ISOLATED_VARIABLE).is_some();
    match JOB.as_deref() {
        Some(job) => ProcessRole::Worker { job, isolated },
        None if isolated => ProcessRole::Isolated,
        None => ProcessRole::Standalone,
    }
}

/// Calls `run_tests` in the role of [`ProcessRole::Collector`].
pub(crate) fn collecting_harnesses<T>(run_tests: impl FnOnce() -> T) -> T {
    COLLECTING.store(true, SeqCst);
    let result = run_tests();
    COLLECTING.store(false, SeqCst);
    result
}
