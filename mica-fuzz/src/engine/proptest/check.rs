//! `Harness::check`: replays what is stored, searches under a watchdog, and saves what it finds.

use std::time::Duration;

use super::commands;
use super::finish::Finisher;
use super::progress::{Progress, Stage};
use super::replay::Replayer;
use super::search::{Found, Search};
use crate::config;
use crate::console::{say, warn_once};
use crate::exec::{Crash, CrashKind};
use crate::print::{Context, CrashReport};
use crate::process::{Host, MB, Usage, Watchdog};
use crate::program::Script;
use crate::program::codec::{Purpose, encode};
use crate::session::{SavedKind, Store, Subject, saved};

/// How long one call may run. A test is unoptimized, and shares the machine with others.
const TIMEOUT: Duration = Duration::from_secs(20);
/// How much memory one call may take.
const MEMORY: u64 = 2048 * MB;
/// The exit code of a test binary in which a test has failed.
const TEST_FAILED: i32 = 101;

/// Returns the report, if the check fails.
pub(crate) fn check(subject: &Subject) -> Result<(), String> {
    let mut session = subject.session().map_err(|failure| failure.to_string())?;
    let store = Store::of(subject.context)?;
    let test = Host::current_test();
    let reporter = CrashReporter { context: subject.context, store: store.clone(), test: test.clone() };
    let _watchdog = reporter.watch(config::timeout(TIMEOUT)?);
    let time_limit = subject.options.time_limit().map_err(|failure| failure.to_string())?;
    let progress = Progress::start(&subject.context);

    let mut replayer = Replayer {
        subject,
        session: &mut session,
        store: &store,
        test: test.as_ref(),
        progress: &progress,
        time_limit,
    };
    let foreign_files = replayer.replay_all()?;

    // The search counts only its own programs, so that a seed means the same with or without stored ones.
    session.cases = 0;
    let mut options = subject.options;
    options.samples = options.samples.and(foreign_files.into_iter());
    let search = Search::new(options).map_err(|failure| failure.to_string())?;
    progress.enter(Stage::Searching);
    let found = search.find(&mut session, Some(&progress)).map_err(|failure| failure.to_string())?;
    let finding = match found {
        Found::Finding(finding) => {
            for warning in session.inference.warnings().into_values() {
                warn_once(&warning);
            }
            finding
        }
        Found::Nothing { shortfall } => {
            for warning in session.stats_of_search(subject.options.samples, shortfall).warnings() {
                warn_once(warning);
            }
            return Ok(());
        }
    };

    let finisher = Finisher { store: &store, progress: &progress, deadline: search.shrinking_deadline() };
    let unshrunk = finisher.save_unshrunk(&subject.context, &finding);
    let shrunk = finisher.shrink(&mut session, finding, unshrunk.as_deref());
    let how = match unshrunk.map(|unshrunk| finisher.replace(&subject.context, unshrunk, &shrunk)) {
        None => search.how_to_repeat(session.cases),
        Some(path) => format!(
            "Found in program {}{}.\nSaved as {}, which `cargo test` now replays first. {}",
            session.cases,
            search.seed_variable().map_or(String::new(), |seed| format!(" ({seed})")),
            store.shown(&path),
            commands::after_stored(&store, test.as_ref(), None),
        ),
    };
    Err(session.report(shrunk, how).to_string())
}

/// Saves and reports a program that is killing the test's process.
struct CrashReporter {
    context: Context,
    store: Store,
    test: Option<Host>,
}

impl CrashReporter {
    /// Watches this thread. With no `timeout`, a call has no limit on its memory either.
    fn watch(self, timeout: Option<Duration>) -> Watchdog {
        let passed_limit = move |usage: &Usage| {
            let timeout = timeout?;
            if usage.grown_in_call > MEMORY {
                Some(CrashKind::Memory)
            } else if usage.in_call > timeout {
                Some(CrashKind::Hang)
            } else {
                None
            }
        };
        Watchdog::start(vec![self.context.table], passed_limit, move |crash, script| {
            self.report(crash, script.unwrap_or_default());
            if crash.cause.is_limit() {
                // One thread cannot be stopped alone.
                std::process::exit(TEST_FAILED);
            }
        })
    }

    fn report(&self, crash: Crash, script: Script) {
        let bytes = encode(self.context.table, &script, Purpose::Failure);
        let is_known = !script.steps.is_empty();
        let report = CrashReport { context: self.context, script, crash, output: String::new() };
        let summary = report.summary();
        let path = if is_known { self.store.save(&summary, &bytes, SavedKind::Crash) } else { None };
        let next_step = match path {
            Some(path) => format!(
                "Saved as {}.\n`cargo test` now replays and shrinks it in a process of its own. {}",
                self.store.shown(&path),
                commands::after_stored(&self.store, self.test.as_ref(), None),
            ),
            None => format!(
                "To recover the program, put these lines in a file for `cargo mica minimize`:\n\n{}",
                saved::text(&summary, &bytes)
            ),
        };
        let advice = if crash.cause.is_limit() { "MICA_TIMEOUT=0 lifts the limits on a call.\n" } else { "" };
        say(&format!("\nmica: {}\n", report.report(None, &format!("{advice}{next_step}"))));
    }
}
