//! The harnesses of one fuzz target, and which of them each input is for.

use std::time::{Duration, Instant};

use super::driver::{Admission, Driver, LibFuzzerMutate};
use super::hooks::Visibility;
use super::warnings::Warnings;
use super::watchdog::TargetWatchdog;
use super::{dedup, dictionary, report};
use crate::config::LibFuzzerFlags;
use crate::exec::Finding;
use crate::print::{Failure, program_source};
use crate::process::protocol::EXIT_INTERRUPTED;
use crate::process::{CrashMinimizer, Host, ProgressReporter};
use crate::program::Script;
use crate::program::codec::{decode, inspect};
use crate::search::byte_strings::takes_byte_string;
use crate::session::{Session, Subject, saved};

const RUNS_BETWEEN_PROGRESS: u64 = 16;
const STORED_INPUT_IS_SLOW: &str = "a program in the corpus is so slow that its calls after the time-out were left \
                                    out. To run it whole, give the target its file.";

/// One harness of the target.
struct Member {
    subject: Subject,
    session: Session,
    driver: Driver,
    /// The time of its trials so far. The member that has had the least goes next.
    spent: Duration,
}

impl Member {
    fn new(subject: &Subject, visibility: Visibility, dictionary: &[u8]) -> Result<Self, Failure> {
        let table = subject.context.table;
        let mut driver = Driver::new(table, subject.options.max_size()?, visibility != Visibility::Nothing);
        for word in dictionary::words(dictionary) {
            driver.scheduler.mutator.learn_token(&word);
        }
        for sample in subject.options.samples.iter() {
            driver.imports.push_sample(sample);
        }
        Ok(Self { subject: *subject, session: subject.session()?, driver, spent: Duration::ZERO })
    }
}

/// What will keep the search from doing all that it could.
fn warnings_at_start(subjects: &[Subject], visibility: Visibility, dictionary: &[u8]) -> Vec<String> {
    let mut warnings = Vec::new();
    let takes_text =
        subjects.iter().any(|subject| subject.context.table.methods.iter().any(takes_byte_string));
    if let Some(warning) = visibility.warning()
        && (takes_text || visibility == Visibility::Nothing)
    {
        warnings.push(warning.to_owned());
    }
    for subject in subjects {
        warnings.extend(subject.options.samples.warnings(subject.context.table));
    }
    if !dictionary.is_empty() && dictionary::words(dictionary).next().is_none() {
        warnings.push("the file of `-dict` has no word in it; a line should look like `\"word\"`".to_owned());
    }
    warnings
}

/// What `Stats::warnings` would say of each member's search, if it ended now.
fn search_warnings(members: &[Member]) -> Vec<String> {
    let mut warnings = Vec::new();
    for member in members {
        warnings.extend_from_slice(
            member.session.stats_of_search(member.subject.options.samples, None).warnings(),
        );
    }
    warnings
}

pub(super) struct Target {
    members: Vec<Member>,
    /// The member that made the last input.
    current: usize,
    runs: u64,
    flags: LibFuzzerFlags,
    watchdog: TargetWatchdog,
    progress: Option<ProgressReporter>,
    warnings: Warnings,
    /// The file that the harnesses were compiled in from, if they were.
    test_file: Option<&'static str>,
    /// Whether [`Self::minimized`] has been tried.
    has_minimized: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Target {
    /// `left_out` has a warning for each test whose harnesses are not all among `subjects`.
    pub fn new(
        subjects: &[Subject],
        test_file: Option<&'static str>,
        left_out: Vec<String>,
    ) -> Result<Self, String> {
        if subjects.is_empty() {
            return Err(
                "no #[test] in this target's test file checks a `harness!`, so there is nothing to fuzz"
                    .into(),
            );
        }
        let flags = LibFuzzerFlags::of_this_process();
        let visibility = Visibility::of_this_build();
        // libFuzzer reports a dictionary that cannot be read.
        let dictionary =
            flags.dictionary.as_ref().and_then(|path| std::fs::read(path).ok()).unwrap_or_default();
        let mut progress = ProgressReporter::from_environment();
        let mut warnings = Warnings::new();
        if cfg!(fuzzing) && !flags.only_replays {
            for warning in left_out.into_iter().chain(warnings_at_start(subjects, visibility, &dictionary)) {
                warnings.give(&warning, progress.as_mut());
            }
        }
        let members: Result<Vec<_>, _> =
            subjects.iter().map(|subject| Member::new(subject, visibility, &dictionary)).collect();
        Ok(Self {
            members: members.map_err(|failure| failure.to_string())?,
            current: 0,
            runs: 0,
            watchdog: TargetWatchdog::new(
                subjects.iter().map(|subject| subject.context).collect(),
                flags.clone(),
            )?,
            flags,
            progress,
            warnings,
            test_file,
            has_minimized: false,
        })
    }

    /// A new input runs on the member that made it. A stored one runs on each member that can read it.
    pub fn run(&mut self, bytes: &[u8]) -> Admission {
        self.runs += 1;
        let admission = if self.members[self.current].driver.made(bytes) {
            self.run_trial()
        } else {
            self.run_stored(bytes);
            Admission::Allowed
        };
        if self.runs.is_multiple_of(RUNS_BETWEEN_PROGRESS) {
            self.note_progress(false);
        }
        admission
    }

    #[cold]
    fn run_stored(&mut self, bytes: &[u8]) {
        for at in self.readers(bytes) {
            let (script, warnings) = match saved::open(&self.members[at].session, bytes) {
                Ok(opened) => opened,
                Err(refusal) => (Script::default(), vec![refusal.to_string()]),
            };
            for warning in warnings {
                self.warnings.give_about_input(&warning, self.progress.as_mut());
            }
            let member = &mut self.members[at];
            member.driver.imports.push_stored(&saved::bytes(bytes).unwrap_or_default());
            // A file that the user names runs to its end. The corpus may come from a harness with far quicker types.
            let limit = if self.flags.names_file { None } else { self.watchdog.timeout };
            let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
            self.watchdog.begin_run(at, self.runs);
            let finding = member.driver.run_stored(&mut member.session, &script, deadline);
            self.watchdog.end_run();
            if let Some(finding) = finding {
                fail(self, at, finding);
            }
            if member.session.executor.gave_up {
                self.warnings.give_about_input(STORED_INPUT_IS_SLOW, self.progress.as_mut());
            }
        }
    }

    fn run_trial(&mut self) -> Admission {
        let member = &mut self.members[self.current];
        self.watchdog.begin_run(self.current, self.runs);
        let outcome = member.driver.run(&mut member.session);
        self.watchdog.end_run();
        match outcome {
            Ok(admission) => admission,
            Err(finding) => fail(self, self.current, *finding),
        }
    }

    pub fn mutate(
        &mut self,
        data: &mut [u8],
        size: usize,
        max_size: usize,
        seed: u32,
        mutate_bytes: LibFuzzerMutate,
    ) -> usize {
        // During a run, libFuzzer would take an exit for a bug. So this is where the target stops when asked to.
        if self.progress.as_ref().is_some_and(ProgressReporter::stop_requested) {
            std::process::exit(EXIT_INTERRUPTED);
        }
        // Only `-minimize_crash` asks for less than it gives.
        if max_size < size {
            return self.reduce(data, size, max_size, seed);
        }
        let now = Instant::now();
        if self.warnings.is_review_due(now) {
            self.review_search();
        }
        let last = &mut self.members[self.current];
        last.spent += last.driver.close_trial(now);
        if !last.driver.sees_coverage && !last.driver.made(&data[..size]) {
            for at in self.readers(&data[..size]) {
                self.members[at].driver.adopt(&data[..size]);
            }
        }
        self.current = (0..self.members.len()).min_by_key(|&at| self.members[at].spent).unwrap_or_default();
        self.members[self.current].driver.next(&mut data[..max_size], seed, mutate_bytes, now)
    }

    #[cold]
    fn reduce(&mut self, data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
        if let Some(small) = self.minimized(&data[..size])
            && small.len() <= max_size
        {
            data[..small.len()].copy_from_slice(&small);
            return small.len();
        }
        self.current = self.readers(&data[..size])[0];
        self.members[self.current].driver.reduce(data, size, max_size, seed)
    }

    /// The first time that it is called, the input as `cargo mica minimize` would leave it. That runs the input in
    /// other processes, since libFuzzer loses its input if the process dies in a mutator.
    #[cold]
    fn minimized(&mut self, bytes: &[u8]) -> Option<Vec<u8>> {
        if std::mem::replace(&mut self.has_minimized, true) {
            return None;
        }
        self.readers(bytes).into_iter().find_map(|at| {
            let Member { subject, session, .. } = &self.members[at];
            let (script, _) = saved::open(session, bytes).ok()?;
            let minimizer = CrashMinimizer::new(subject, Host::FuzzTarget).ok()?;
            let minimized = minimizer.minimize(&script, "").ok()??;
            Some(minimized.bug.bytes)
        })
    }

    fn note_progress(&mut self, last: bool) {
        if let Some(progress) = &mut self.progress
            && (last || progress.is_due(self.runs))
        {
            let warnings = self.warnings.search_has_begun().then(|| search_warnings(&self.members));
            progress.report(self.runs, self.members.iter().map(|member| &member.session), warnings);
        }
    }

    /// Warns of what the search has shown so far. `cargo mica fuzz` does that itself, since it sees every process.
    #[cold]
    fn review_search(&mut self) {
        let warnings = if self.progress.is_some() { Vec::new() } else { search_warnings(&self.members) };
        self.warnings.review(&warnings, self.runs);
    }

    /// Is called when libFuzzer has found nothing and exits.
    pub fn finish(&mut self) {
        if self.warnings.search_has_begun() {
            self.note_progress(true);
            self.review_search();
        }
    }

    /// The members whose signature `bytes` fit best.
    fn readers(&self, bytes: &[u8]) -> Vec<usize> {
        if self.members.len() == 1 {
            return vec![0];
        }
        let bytes = saved::bytes(bytes).unwrap_or_default();
        let misfit = |member: &Member| {
            let input = inspect(member.session.context.table, &bytes);
            (input.refused, input.losses.len())
        };
        let misfits: Vec<_> = self.members.iter().map(misfit).collect();
        let least = misfits.iter().min();
        (0..misfits.len()).filter(|&at| Some(&misfits[at]) == least).collect()
    }

    /// The program that `bytes` stand for.
    pub fn show(&self, bytes: &[u8]) -> String {
        let table = self.members[self.readers(bytes)[0]].session.context.table;
        match saved::bytes(bytes).map(|bytes| program_source(table, &decode(table, &bytes))) {
            Ok(source) if source.is_empty() => "// the empty program".to_owned(),
            Ok(source) => source,
            Err(why) => format!("// a damaged file: {why}"),
        }
    }
}

/// Reports a finding of the member at position `at`, and aborts. This is the second frame of that abort.
#[cold]
#[inline(never)]
fn fail(target: &mut Target, at: usize, finding: Finding) -> ! {
    target.note_progress(true);
    // Under `cargo mica fuzz --keep-going`, libFuzzer throws the report away and the input is shrunk later.
    if target.progress.is_some() && target.flags.ignores_crashes {
        std::process::abort();
    }
    target.watchdog.begin_shrinking();
    let reported = report::shrink_and_report(
        &mut target.members[at].session,
        finding,
        target.runs,
        target.test_file,
        target.progress.as_mut(),
    );
    dedup::abort(reported.id, &reported.summary)
}
