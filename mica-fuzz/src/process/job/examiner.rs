//! Finds out what a program does and shrinks it, without ever running one here that could kill this process.

use std::collections::HashSet;
use std::io;
use std::time::{Duration, Instant};

use super::attempt::{Fate, Launcher, Limits, Task};
use crate::exec::{self, Crash, CrashKind, RunOptions, Trace};
use crate::model::limits;
use crate::model::{Data, Var};
use crate::print::{Bug, CrashReport, Discovery, Failure};
use crate::process::{Host, MB};
use crate::program::{Script, Step, repair};
use crate::search::Shrinker;
use crate::session::Subject;

/// For a first look.
const FIRST: Limits = Limits { time: Duration::from_secs(1), memory: 256 * MB, stack: 0 };
/// For shrinking a hang, where each success costs this long.
const HASTY: Limits = Limits { time: Duration::from_millis(200), ..FIRST };
/// What the outcome of that must still exceed. Anything merely slow was shrunk to the edge of `HASTY`.
const SURE: Limits = Limits { time: Duration::from_secs(3), memory: 1536 * MB, stack: 0 };
/// More than a regression test is given, so that what exceeds it fails there too.
const PATIENT: Duration = Duration::from_secs(15);
/// One reduction settles for what it has after this long.
const SHRINKING: Duration = Duration::from_secs(30);

/// What came of a program.
pub(crate) enum Verdict {
    Passed,
    Failed { bug: Box<Bug>, report: String },
}

pub(crate) struct CrashMinimizer<'a> {
    subject: &'a Subject,
    launcher: Launcher<'a>,
    patient: Limits,
    /// A stack half as large again as the host's.
    roomy: usize,
}

/// Whether two deaths are the same one. A greedy loop may meet either limit first.
fn alike(one: Crash, other: Crash) -> bool {
    (one.side, one.method) == (other.side, other.method)
        && (one.cause == other.cause || (one.cause.is_limit() && other.cause.is_limit()))
}

impl<'a> CrashMinimizer<'a> {
    pub fn new(subject: &'a Subject, host: Host) -> io::Result<Self> {
        let time = crate::config::timeout(PATIENT).map_err(io::Error::other)?.unwrap_or(PATIENT);
        let stack = match host {
            Host::Test(_) => crate::config::test_stack_size(),
            Host::FuzzTarget => 8 << 20,
        };
        let patient = Limits { time, ..SURE };
        Ok(Self { subject, launcher: Launcher::new(subject, host)?, patient, roomy: stack + stack / 2 })
    }

    /// The program with each side's results, and whether it passed.
    pub fn trace(&self, script: &Script) -> io::Result<(String, bool)> {
        let death = match self.launcher.launch(Task::Trace, script, self.patient)? {
            Fate::Died(death) => death,
            fate => return Ok((self.launcher.trace()?, fate == Fate::Passed)),
        };
        let headline = self.fatality(script.clone(), death).headline();
        self.launcher.launch(Task::TraceEach, script, FIRST)?;
        Ok((format!("{}\n{headline}\n", self.launcher.trace()?), false))
    }

    /// `how` ends the report.
    pub fn minimize(&self, script: &Script, how: &str) -> io::Result<Verdict> {
        let mut fate = self.launcher.launch(Task::Run, script, FIRST)?;
        if let Fate::Died(death) = fate
            && death.cause.is_limit()
        {
            let small = self.shrink_death(script.clone(), death, HASTY)?;
            match self.launcher.launch(Task::Run, &small, SURE)? {
                Fate::Died(sure) if alike(sure, death) => return Ok(self.died(script, small, sure, how)),
                _ => fate = self.launcher.launch(Task::Run, script, self.patient)?,
            }
        }
        match fate {
            Fate::Passed => Ok(Verdict::Passed),
            Fate::Differed => self.shrink_difference(script, how),
            Fate::Died(death) => {
                let (start, limits) = match death.cause {
                    CrashKind::StackOverflow => self.with_margin(script, death)?,
                    CrashKind::Hang | CrashKind::Memory => (script.clone(), self.patient),
                    _ => (script.clone(), SURE),
                };
                let small = self.shrink_death(start, death, limits)?;
                // Once more, for what it prints.
                self.launcher.launch(Task::Run, &small, limits)?;
                Ok(self.died(script, small, death, how))
            }
        }
    }

    fn fatality(&self, script: Script, death: Crash) -> CrashReport {
        let said = if matches!(death.cause, CrashKind::Abort | CrashKind::Crash) {
            self.launcher.said()
        } else {
            String::new()
        };
        CrashReport { context: self.subject.context, script, death, said }
    }

    fn died(&self, original: &Script, small: Script, death: Crash, how: &str) -> Verdict {
        let fatality = self.fatality(small, death);
        Verdict::Failed {
            bug: Box::new(fatality.bug()),
            report: fatality.report(Some(original.calls()), how),
        }
    }

    fn dies(&self, script: &Script, death: Crash, limits: Limits) -> io::Result<bool> {
        Ok(
            matches!(self.launcher.launch(Task::Run, script, limits)?, Fate::Died(other) if alike(other, death)),
        )
    }

    /// A program that only just overflows the stack here would fit in a plain test, which has fewer frames.
    /// So it is shrunk against a larger stack, with longer loops if it takes those to overflow that.
    fn with_margin(&self, script: &Script, death: Crash) -> io::Result<(Script, Limits)> {
        let roomy = Limits { stack: self.roomy, ..SURE };
        let mut longer = script.clone();
        for step in longer.steps.iter_mut().filter(|step| step.iterations > 1) {
            step.iterations = (2 * step.iterations).min(limits::ITERATIONS);
        }
        for start in [script, &longer] {
            if self.dies(start, death, roomy)? {
                return Ok((start.clone(), roomy));
            }
        }
        Ok((script.clone(), SURE))
    }

    /// The smallest script found that `fails`. Each try is a process, so it gives up sooner than in-process shrinking.
    fn reduce(
        &self,
        start: Script,
        slow: bool,
        mut fails: impl FnMut(&Script) -> io::Result<bool>,
    ) -> io::Result<Script> {
        let (began, mut tried, mut error) = (Instant::now(), HashSet::new(), None);
        // What has been spent since a call was last taken away.
        let (mut fewest, mut spent) = (start.calls(), 0);
        let best = Shrinker::new(self.subject.context.table, start, &mut |candidate| {
            let open = error.is_none() && spent < 400 && began.elapsed() < SHRINKING;
            if !open || candidate.calls() > fewest || !tried.insert(candidate.clone()) {
                return None;
            }
            let failed = fails(&candidate).unwrap_or_else(|cause| {
                error = Some(cause);
                false
            });
            spent += if failed && slow { 30 } else { 1 };
            if failed && candidate.calls() < fewest {
                (fewest, spent) = (candidate.calls(), 0);
            }
            failed.then_some(candidate)
        })
        .run();
        error.map_or(Ok(best), Err)
    }

    /// Shrinks `script` to one that a plain test can repeat: with no probes, and no numbers from earlier results.
    fn shrink_death(&self, script: Script, death: Crash, limits: Limits) -> io::Result<Script> {
        let dies = |script: &Script| self.dies(script, death, limits);
        let slow = death.cause.is_limit();
        let plain = Script { probes: false, ..script.clone() };
        let by_probe = script.probes && !dies(&plain)?;
        let mut best = self.reduce(if by_probe { script } else { plain }, slow, dies)?;
        if by_probe {
            for explicit in self.with_probe(&best, death) {
                if dies(&explicit)? {
                    best = self.reduce(explicit, slow, dies)?;
                    break;
                }
            }
        }
        match self.with_literals(&best, limits)? {
            Some(literal) if dies(&literal)? => self.reduce(literal, slow, dies),
            _ => Ok(best),
        }
    }

    /// `script` without probes, but ending with a call of the deadly one, on each of its values in turn.
    fn with_probe(&self, script: &Script, death: Crash) -> Vec<Script> {
        let table = self.subject.context.table;
        let mut scripts = Vec::new();
        for probe in table.probes.iter().filter(|probe| Some(probe.method) == death.method) {
            for step in script.steps.iter().rev().filter(|step| step.defines()) {
                let slots = (0..)
                    .zip(&table.methods[step.method].result.slots)
                    .filter(|(_, kind)| **kind == probe.kind);
                for (slot, _) in slots {
                    let mut call = Step::new(Step::FRESH, probe.method, probe.args.clone());
                    call.args[0] = Data::Var(Var { step: step.label, slot });
                    let mut explicit = Script { probes: false, ..script.clone() };
                    explicit.steps.push(call);
                    repair(table, &mut explicit);
                    scripts.push(explicit);
                }
            }
        }
        scripts
    }

    /// `script` with the numbers that it takes from earlier results written out, if it takes any.
    fn with_literals(&self, script: &Script, limits: Limits) -> io::Result<Option<Script>> {
        let mut needed = 0;
        for step in &script.steps {
            step.visit(&mut |data| {
                if let Data::Earlier(earlier) = data {
                    needed = needed.max(usize::from(earlier.step) + 1);
                }
            });
        }
        let start = Script { steps: script.steps[..needed].to_vec(), ..script.clone() };
        if needed == 0
            || self.launcher.launch(Task::Run, &start, Limits { stack: 0, ..limits })? != Fate::Passed
        {
            return Ok(None);
        }
        // The later steps stay, to say which numbers are wanted, but have no turn.
        let mut idle = script.clone();
        idle.steps[needed..].iter_mut().for_each(|step| step.iterations = 0);
        let mut literal = self.subject.session().map_err(io::Error::other)?.executor.with_literals(&idle);
        literal
            .steps
            .iter_mut()
            .zip(&script.steps)
            .for_each(|(step, original)| step.iterations = original.iterations);
        Ok(Some(literal))
    }

    fn shrink_difference(&self, script: &Script, how: &str) -> io::Result<Verdict> {
        let small = match self.launcher.launch(Task::Shrink, script, self.patient)? {
            Fate::Differed => self.launcher.shrunk()?,
            // On the way it met another bug, a deadly one.
            _ => self.reduce(script.clone(), false, |candidate| {
                Ok(self.launcher.launch(Task::Run, candidate, FIRST)? == Fate::Differed)
            })?,
        };
        let executor = &mut self.subject.session().map_err(io::Error::other)?.executor;
        let small = executor.with_literals(&small);
        // A difference that depends on chance may need a few runs to show again.
        let tries = std::iter::repeat_n(&small, 20).chain(std::iter::repeat_n(script, 5));
        let Some(mut finding) =
            tries.into_iter().find_map(|script| exec::judge(executor, script, RunOptions::default()))
        else {
            return Err(io::Error::other("the two sides differed once, and then not in 25 more runs"));
        };
        // Only a traced run knows what one side returned when the other panicked.
        if let Some(traced) = Trace::of(executor, &finding.script)
            .difference
            .filter(|traced| traced.about == finding.difference.about)
        {
            finding.difference = traced;
        }
        let (context, discovery) =
            (self.subject.context, Discovery { cases: 1, calls: script.calls(), how: how.into() });
        let bug = Box::new(Bug::of(&context, &finding));
        Ok(Verdict::Failed { bug, report: Failure::found(context, finding, discovery).to_string() })
    }
}
