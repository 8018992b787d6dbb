//! `MICA_OBSERVE`: one line of JSON for each program, for Tyche and for `cargo mica report`.
//!
//! Each line stands alone, so that a reader loses only the lines that are damaged.

mod failure;
mod flow;
mod json;
mod line;
mod sink;
mod text;

use std::time::{Duration, Instant};

use self::line::{Line, Run, Status};
use self::sink::{Priority, Sink};
use super::{Provenance, Shrunk};
use crate::config;
use crate::exec::{CallCounts, Executor, History, Statistics};
use crate::model::Method;
use crate::print::{Bug, Context, Failure, type_names};
use crate::program::Script;

/// Writes down the programs of one session.
pub(super) struct Recorder {
    context: Context,
    /// The names of the types under test.
    types: Vec<String>,
    sink: Sink,
    /// Whether there is still room for programs that pass.
    has_room: bool,
    /// When the present run began.
    started: Instant,
    /// The session's counts before the present run.
    counts_before: Vec<CallCounts>,
    /// The run that showed a difference, while its program is being shrunk.
    failing: Option<Run>,
}

impl Recorder {
    pub fn from_environment(context: Context) -> Option<Box<Self>> {
        let target = config::observation_target()?;
        let mut types = type_names(&context).to_vec();
        if !context.paired {
            types.truncate(1);
        }
        let sink = Sink::new(target, &context, &types);
        let recorder = Self {
            context,
            types,
            sink,
            has_room: true,
            started: Instant::now(),
            counts_before: Vec::new(),
            failing: None,
        };
        Some(Box::new(recorder))
    }

    #[cold]
    pub fn begin_run(&mut self, statistics: &Statistics) {
        self.counts_before.clone_from(&statistics.methods);
        self.started = Instant::now();
    }

    #[cold]
    pub fn end_run(&self, statistics: &Statistics, provenance: Provenance) -> Run {
        let took = self.started.elapsed();
        let counts =
            statistics.methods.iter().zip(&self.counts_before).map(|(now, before)| now.since(before));
        Run { provenance, counts: counts.collect(), took }
    }

    /// Keeps a run that showed a difference, for [`failed`](Self::failed) to write.
    pub fn keep_until_shrunk(&mut self, run: Run) {
        self.failing = Some(run);
    }

    /// Writes a program that `executor` has just run, and in which the oracle found nothing.
    #[cold]
    pub fn passed(&mut self, executor: &Executor, script: &Script, run: &Run) {
        if !self.has_room {
            return;
        }
        let Some(claim) = self.sink.claim() else {
            self.has_room = false;
            return;
        };
        let both_panicked = run.total(|counts| counts.panics) > 0;
        match History::of_last_run(executor, script, both_panicked) {
            Some(history) => self.write(&history, run, self.status_of_pass(script, run), claim.is_last),
            None => {
                let reason = "it differed only after a call that panicked on both sides";
                self.write(&History::none(script), run, Status::Discarded(reason.to_owned()), claim.is_last);
            }
        }
    }

    /// Writes the program that failed, as it is after shrinking.
    pub fn failed(&mut self, shrunk: &Shrunk, failure: &Failure) {
        let finding = &shrunk.finding;
        let run = self.failing.take().unwrap_or_else(|| self.empty_run());
        let status = Status::Failed {
            headline: Bug::of(&self.context, finding).headline,
            details: failure::details(shrunk, failure, self.types.len()),
        };
        self.write(&History::whole(&finding.script), &run, status, false);
    }

    /// Writes a stored input that cannot be run.
    pub fn refused(&self, reason: &str) {
        if let Some(claim) = self.sink.claim() {
            let status = Status::Discarded(text::clipped(reason.to_owned()));
            self.write(&History::whole(&Script::default()), &self.empty_run(), status, claim.is_last);
        }
    }

    fn empty_run(&self) -> Run {
        let counts = vec![CallCounts::default(); self.context.table.methods.len()];
        Run { provenance: Provenance::Stored, counts, took: Duration::ZERO }
    }

    /// A program that showed no difference has passed only if it could have shown one.
    fn status_of_pass(&self, script: &Script, run: &Run) -> Status {
        let mut only_constructed = true;
        let mut checked_something = false;
        for (method, counts) in self.context.table.methods.iter().zip(&run.counts) {
            only_constructed &= is_constructor(method) || counts.calls + counts.panics == 0;
            let is_checked = method.is_checked() || !self.context.paired;
            checked_something |= is_checked && counts.calls + counts.probes > 0;
        }
        let reason = if script.steps.is_empty() {
            "it has no calls"
        } else if only_constructed && run.total(|counts| counts.rejected) > 0 {
            "preconditions rejected every call but its constructors"
        } else if !checked_something {
            "no result was compared"
        } else {
            return Status::Passed;
        };
        Status::Discarded(reason.to_owned())
    }

    fn write(&self, history: &History, run: &Run, status: Status, is_last: bool) {
        let priority =
            if matches!(status, Status::Failed { .. }) { Priority::Failure } else { Priority::Ordinary };
        let line = Line {
            context: &self.context,
            types: &self.types,
            property: &self.sink.property,
            test: &self.sink.test,
            history,
            run,
            is_last,
        };
        self.sink.append(&format!("{}\n", line.to_json(status)), priority);
    }
}

fn is_constructor(method: &Method) -> bool {
    !method.result.slots.is_empty() && method.ownership.operands.iter().all(Option::is_none)
}
