//! The harnesses of one fuzz target, and which of them each input is for.

use std::collections::BTreeSet;

use super::frames;
use super::guard::Guard;
use super::progress::Progress;
use super::steering::Steering;
use crate::codec::{decode, inspect};
use crate::harness::Subject;
use crate::report::{Fault, program_source};
use crate::run::Finding;
use crate::session::Session;
use crate::{random, saved};

/// One mutation in this many starts a new program for any harness, so that none is crowded out of the corpus.
const FRESH: u32 = 32;
/// For this many runs every other one does, so that a shallow fault in one harness does not hide the others.
const OPENING: u64 = 256;

struct Member {
    session: Session,
    steering: Steering,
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
}

impl Target {
    pub fn new(subjects: &[Subject]) -> Result<Self, String> {
        if subjects.is_empty() {
            return Err(
                "no #[test] in this target's test file checks a `harness!`, so there is nothing to fuzz"
                    .into(),
            );
        }
        let member = |subject: &Subject| {
            let steering = Steering::new(subject.context.table, random::max_size(subject.options)?);
            Ok(Member { session: subject.session()?, steering })
        };
        Ok(Self {
            members: subjects
                .iter()
                .map(member)
                .collect::<Result<_, crate::Failure>>()
                .map_err(|failure| failure.to_string())?,
            current: 0,
            runs: 0,
            guard: Guard::new(subjects.iter().map(|subject| subject.context).collect())?,
            progress: Progress::from_environment(),
            warned: BTreeSet::new(),
        })
    }

    /// A new input runs on the member that made it, and a stored one on each member that can read it.
    pub fn run(&mut self, bytes: &[u8]) {
        self.runs += 1;
        if self.runs > 1 && self.members[self.current].steering.made(bytes) {
            self.run_on(self.current);
        } else {
            self.run_stored(bytes);
        }
        if self.runs.is_multiple_of(16) {
            self.note_progress(false);
        }
    }

    #[cold]
    fn run_stored(&mut self, bytes: &[u8]) {
        for at in self.readers(bytes) {
            let member = &mut self.members[at];
            let (script, warnings) = saved::open(&member.session, bytes)
                .unwrap_or_else(|refusal| (Default::default(), vec![refusal.to_string()]));
            for warning in warnings {
                if self.warned.len() < 32 && self.warned.insert(warning.clone()) {
                    eprintln!("mica: warning: {warning}");
                }
            }
            member.steering.take(bytes, script);
            self.run_on(at);
        }
    }

    fn run_on(&mut self, at: usize) {
        let member = &mut self.members[at];
        self.guard.enter(at, self.runs);
        let finding = member.steering.run(&mut member.session);
        self.guard.leave();
        if let Some(finding) = finding {
            self.fail(at, finding);
        }
    }

    #[cold]
    fn fail(&mut self, at: usize, finding: Finding) -> ! {
        self.note_progress(true);
        if self.guard.is_unheard() {
            std::process::abort();
        }
        self.guard.allow_shrinking();
        let session = &mut self.members[at].session;
        eprintln!("\nmica: found a difference; shrinking it");
        let failure = session.fail(finding, self.guard.ending(self.runs));
        eprintln!("\n{failure}\n");
        frames::abort(failure.finding().map_or(0, |finding| Fault::of(&session.context, finding).id))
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
    pub fn steering_for(&mut self, bytes: &[u8], seed: u32, may_restart: bool) -> (&mut Steering, bool) {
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
