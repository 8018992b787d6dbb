//! Rewrites a script as the calls that a run of it really made.

use super::Executor;
use super::log::Probed;
use crate::model::Data;
use crate::program::{Script, Step, repair};

/// Which of the run's probes become steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    /// Only the one that showed the difference, if one did.
    Culprit,
    /// All, for a type whose observers have effects, such as filling a cache.
    All,
}

impl Executor {
    /// `script`, which has just run, without the calls that were left out or that panicked on both sides.
    /// It has no probes, and ends with the call that showed the difference, outside any loop.
    pub(super) fn settle(&self, script: &Script, keep: Keep, by_probe: bool) -> Script {
        let log = &self.log;
        let first = if keep == Keep::All { 0 } else { log.probed.len() - usize::from(by_probe) };
        let mut probes = log.probed[first..].iter().peekable();
        let mut steps = Vec::new();
        for group in script.groups() {
            let (body, done) = (&script.steps[group.clone()], &log.done[group.clone()]);
            let ends_here = log.culprit == Some(group.end - 1);
            let whole = done[done.len() - 1] - u32::from(ends_here);
            let mut from = 0;
            while let Some(probed) = probes.next_if(|probed| probed.group == group.start) {
                self.push_turns(&mut steps, body, from, probed.iterations);
                steps.push(self.probe_step(probed));
                from = probed.iterations;
            }
            self.push_turns(&mut steps, body, from, whole);
            let partial = done.iter().take_while(|&&iterations| iterations > whole).count();
            self.push_turns(&mut steps, &body[..partial], whole, whole + 1);
        }
        steps.extend(probes.map(|probed| self.probe_step(probed)));
        if let Some(last) = steps.last_mut().filter(|_| log.culprit.is_some()) {
            last.in_place = false;
        }
        let mut settled = Script { steps, probes: false };
        repair(self.table, &mut settled);
        settled
    }

    fn push_turns(&self, steps: &mut Vec<Step>, body: &[Step], from: u32, to: u32) {
        for mut step in body.iter().filter(|_| from < to).cloned() {
            let method = &self.table.methods[step.method];
            if to - from == 1 {
                step.fix_iteration(method, from);
            } else {
                step.skip_iterations(method, from);
                step.iterations = to - from;
            }
            steps.push(step);
        }
    }

    fn probe_step(&self, probed: &Probed) -> Step {
        let probe = &self.table.probes[probed.probe];
        let mut step = Step::new(Step::FRESH, probe.method, probe.args.clone());
        step.args[0] = Data::Var(probed.var);
        step
    }

    /// `script` with each number that it takes from an earlier result written out.
    pub fn with_literals(&mut self, script: &Script) -> Script {
        self.run(script);
        self.resolved(script)
    }
}
