//! One pair of types under test: what both modes do with a script once they have one.

mod observations;
mod provenance;
pub(crate) mod saved;
mod shrink;
pub(crate) mod stats;
mod subject;

pub(crate) use provenance::Provenance;
pub use stats::{MethodStats, Stats};
pub(crate) use subject::{Options, Subject};

use self::shrink::shrink;
use crate::exec::{Disagreement, Executor, Finding, Machine};
use crate::print::{Context, Discovery, Failure};
use crate::program::Script;
use crate::program::codec::inspect;
use crate::session::observations::Recorder;

pub(crate) struct Session {
    pub context: Context,
    pub executor: Executor,
    /// The programs run so far.
    pub cases: u64,
    /// Present only if `MICA_OBSERVE` is set.
    recorder: Option<Box<Recorder>>,
}

impl Session {
    /// Fails if no search over this signature could show anything.
    pub fn new(context: Context, machine: Box<dyn Machine>) -> Result<Self, Failure> {
        match context.table.defect(context.paired) {
            Some(defect) => Err(Failure::unchecked(defect, &[])),
            None => Ok(Self {
                context,
                executor: Executor::new(context.table, machine, context.paired),
                cases: 0,
                recorder: Recorder::from_environment(context),
            }),
        }
    }

    /// Runs one program.
    pub fn judge(&mut self, script: &Script, provenance: Provenance) -> Option<Finding> {
        self.cases += 1;
        match &mut self.recorder {
            None => self.executor.judge(script),
            Some(recorder) => recorder.judge(&mut self.executor, script, provenance),
        }
    }

    /// Shrinks a finding into a failure. `how` ends its report.
    pub fn fail(&mut self, finding: Finding, how: String) -> Failure {
        const REPEATS: usize = 3;
        let calls = finding.script.calls();
        let mut finding = shrink(&mut self.executor, finding);
        if !finding.repeats {
            finding.script = self.executor.with_literals(&finding.script);
        }
        for _ in 0..if finding.repeats { REPEATS } else { 0 } {
            // Only a traced run knows what one side returned when the other panicked.
            match self.executor.run_traced(&finding.script) {
                Some(traced)
                    if traced.about == Disagreement::Panic && finding.difference.about == traced.about =>
                {
                    finding.difference = *traced;
                }
                Some(_) => {}
                None => finding.repeats = false,
            }
        }
        let recording = self.recorder.as_mut().map(|recorder| (recorder, finding.clone()));
        let failure = Failure::found(self.context, finding, Discovery { cases: self.cases, calls, how });
        if let Some((recorder, finding)) = recording {
            recorder.failed(&finding, &failure);
        }
        failure
    }

    /// Decodes a stored input. Returns it with a warning for each part that was lost, or refuses it.
    pub fn open(&self, bytes: &[u8]) -> Result<(Script, Vec<String>), Failure> {
        let input = inspect(self.context.table, bytes);
        let losses: Vec<_> = input.losses.iter().map(ToString::to_string).collect();
        if input.refused {
            let reason = format!(
                "This input cannot be run against `{}`: {}",
                self.context.table.info.name,
                losses.join("; ")
            );
            if let Some(recorder) = &self.recorder {
                recorder.refused(&reason);
            }
            return Err(Failure::unchecked(reason, bytes));
        }
        Ok((
            input.script,
            losses.into_iter().map(|loss| format!("this input may not do what it did: {loss}")).collect(),
        ))
    }

    pub fn stats(&self, warnings: Vec<String>) -> Stats {
        Stats::new(self.context.table, &self.executor.call_counts, self.cases, warnings)
    }
}
