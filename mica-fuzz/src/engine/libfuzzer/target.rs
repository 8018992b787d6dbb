//! The harnesses of one fuzz target, and which of them each input is for.

use std::collections::BTreeSet;

use super::identity;
use super::scheduler::{Pace, Scheduler};
use super::watchdog::Guard;
use crate::console::{say, warn};
use crate::exec::{Finding, Outcome};
use crate::model::hash::Fnv;
use crate::print::{Bug, Context, program_source};
use crate::process::Host;
use crate::process::job::{CrashMinimizer, Verdict};
use crate::process::progress::{self, Progress};
use crate::program::codec::{decode, inspect};
use crate::session::Session;
use crate::session::Subject;
use crate::session::saved;

/// One mutation in this many starts a new program for any harness, so that none is crowded out of the corpus.
const FRESH: u32 = 32;
/// For this many runs every other one does, so that a shallow bug in one harness does not hide the others.
const OPENING: u64 = 256;
/// libFuzzer's exit code for a run that was stopped. In fork mode one such job ends them all.
const INTERRUPTED: i32 = 72;
/// `cargo mica fuzz` knows this line, and then has the test write the report.
const LEFT_TO_THE_TEST: &str = "mica: found a panic in the test file; the test will give its line";

struct Member {
    subject: Subject,
    session: Session,
    steering: Scheduler,
}

pub(super) struct Target {
    members: Vec<Member>,
    /// The member that made the last input.
    current: usize,
    runs: u64,
    guard: Guard,
    progress: Option<Progress>,
    /// The warnings about stored inputs that have been printed.
    warned: BTreeSet<String>,
    /// The file that the harnesses were compiled in from, if they were.
    test_file: Option<&'static str>,
    /// Whether [`Self::shrink_once`] has had its turn.
    shrunk: bool,
}

impl Target {
    pub fn new(subjects: &[Subject], test_file: Option<&'static str>) -> Result<Self, String> {
        if subjects.is_empty() {
            return Err(
                "no #[test] in this target's test file checks a `harness!`, so there is nothing to fuzz"
                    .into(),
            );
        }
        let member = |subject: &Subject| {
            let steering = Scheduler::new(subject.context.table, subject.options.max_size()?);
            Ok(Member { subject: *subject, session: subject.session()?, steering })
        };
        Ok(Self {
            members: subjects
                .iter()
                .map(member)
                .collect::<Result<_, crate::print::Failure>>()
                .map_err(|failure| failure.to_string())?,
            current: 0,
            runs: 0,
            guard: Guard::new(subjects.iter().map(|subject| subject.context).collect())?,
            progress: Progress::from_environment(),
            warned: BTreeSet::new(),
            test_file,
            shrunk: false,
        })
    }

    /// A new input runs on the member that made it, and a stored one on each member that can read it.
    pub fn run(&mut self, bytes: &[u8]) -> Pace {
        self.runs += 1;
        let pace = if self.runs > 1 && self.members[self.current].steering.made(bytes) {
            self.run_on(self.current)
        } else {
            self.run_stored(bytes);
            Pace::InTime
        };
        if self.runs.is_multiple_of(16) {
            self.note_progress(false);
        }
        pace
    }

    #[cold]
    fn run_stored(&mut self, bytes: &[u8]) {
        for at in self.readers(bytes) {
            let member = &mut self.members[at];
            let (script, warnings) = saved::open(&member.session, bytes)
                .unwrap_or_else(|refusal| (Default::default(), vec![refusal.to_string()]));
            for warning in warnings {
                if self.warned.len() < 32 && self.warned.insert(warning.clone()) {
                    warn(&warning);
                }
            }
            member.steering.take(bytes, script);
            self.run_on(at);
        }
    }

    fn run_on(&mut self, at: usize) -> Pace {
        let member = &mut self.members[at];
        self.guard.enter(at, self.runs);
        let outcome = member.steering.run(&mut member.session);
        self.guard.leave();
        outcome.unwrap_or_else(|finding| self.fail(at, *finding))
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, at: usize, finding: Finding) -> ! {
        self.note_progress(true);
        if self.guard.is_unheard() {
            std::process::abort();
        }
        self.guard.allow_shrinking();
        let session = &mut self.members[at].session;
        say("\nmica: found a difference; shrinking it");
        let (context, failure) = (session.context, session.fail(finding, self.guard.ending(self.runs)));
        let finding = failure.finding().expect("it was made of one");
        let bug = Bug::of(&context, finding);
        let (mut report, mut id) = (failure.to_string(), bug.id);
        if let Some((file, (place, message))) = self.test_file.zip(panic_in_target(&context, finding)) {
            report = if progress::is_wanted() && finding.repeats {
                LEFT_TO_THE_TEST.to_owned()
            } else {
                let file = file.trim_start_matches("../");
                report.replace(place, &format!("{file} (`cargo mica replay` gives the line)"))
            };
            // With no line to tell such panics apart, their words do, up to the first that may be a value.
            let words = message.split(|c: char| !c.is_alphabetic() && c != ' ').next().unwrap_or_default();
            id ^= Fnv::of(words.as_bytes()).finish();
        }
        say(&format!("\n{report}\n"));
        let method = bug.method.unwrap_or("drop");
        identity::abort(id, &format!("{} in {}::{method}", bug.kind, context.table.info.name))
    }

    /// The first time, the input as `cargo mica minimize` would leave it. That runs it in other processes, since
    /// a death in a mutator would cost libFuzzer its input.
    #[cold]
    pub fn shrink_once(&mut self, bytes: &[u8]) -> Option<Vec<u8>> {
        if std::mem::replace(&mut self.shrunk, true) {
            return None;
        }
        self.readers(bytes).into_iter().find_map(|at| {
            let Member { subject, session, .. } = &self.members[at];
            let (script, _) = saved::open(session, bytes).ok()?;
            match CrashMinimizer::new(subject, Host::FuzzTarget).ok()?.minimize(&script, "").ok()? {
                Verdict::Passed => None,
                Verdict::Failed { bug, .. } => Some(bug.bytes),
            }
        })
    }

    /// Stops, if `cargo mica fuzz` has asked for that. During a run libFuzzer would take the exit for a bug.
    pub fn exit_if_dismissed(&self) {
        if self.progress.as_ref().is_some_and(|progress| progress.dismissed) {
            std::process::exit(INTERRUPTED);
        }
    }

    fn note_progress(&mut self, last: bool) {
        if let Some(progress) = &mut self.progress {
            progress.note(self.runs, last, self.members.iter().map(|member| &member.session));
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
        (0..misfits.len()).filter(|&at| Some(&misfits[at]) == misfits.iter().min()).collect()
    }

    /// The steering that is to change `bytes`, and whether it should start from nothing instead.
    pub fn steering_for(&mut self, bytes: &[u8], seed: u32, may_restart: bool) -> (&mut Scheduler, bool) {
        let (count, pick) = (self.members.len(), (seed / FRESH) as usize);
        let fresh =
            count > 1 && may_restart && seed.is_multiple_of(if self.runs < OPENING { 2 } else { FRESH });
        if fresh {
            self.current = pick % count;
        } else if count > 1 && !self.members[self.current].steering.made(bytes) {
            let readers = self.readers(bytes);
            self.current = readers[pick % readers.len()];
        }
        (&mut self.members[self.current].steering, fresh)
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

/// The place and message of a panic in the target's own file. A test file that is compiled in is all on one line
/// of that, as far as the compiler knows.
fn panic_in_target<'a>(context: &Context, finding: &'a Finding) -> Option<(&'a str, &'a str)> {
    let here = format!("{}:{}:", context.origin.file, context.origin.line);
    finding.difference.outcomes.iter().find_map(|outcome| match outcome {
        Outcome::Panicked { location: Some(place), message } if place.starts_with(&here) => {
            Some((place.as_str(), message.as_str()))
        }
        _ => None,
    })
}
