//! The executed program: a script rewritten as the calls that a run of it really made.

use super::log::{Log, LoggedProbe};
use crate::model::{Data, Table};
use crate::program::{Script, Step, edit, repair};

/// `script`, which has just run, without the calls that were left out or that panicked on both sides, and without
/// the faults that did not strike.
///
/// The probes `kept` become steps, and no other probe runs. The last step is the call that showed the
/// difference, outside any loop.
pub(super) fn executed_program(table: &Table, log: &Log, script: &Script, kept: &[LoggedProbe]) -> Script {
    let mut script = script.clone();
    for step in script.steps.iter_mut().filter(|step| log.faulted != Some(step.label)) {
        step.fault = None;
    }
    let mut writer = Writer { table, steps: Vec::new() };
    let mut probes = kept.iter().peekable();
    for group in script.groups() {
        let body = &script.steps[group.clone()];
        let done = &log.done[group.clone()];

        // The iteration that showed the difference is written apart from the loop, even if it was complete.
        let mut whole_iterations = done[done.len() - 1];
        if log.culprit == Some(group.end - 1) {
            whole_iterations -= 1;
        }
        let mut written = 0;
        while let Some(probe) = probes.next_if(|probe| probe.group == group.start) {
            writer.push_iterations(body, written, probe.iterations);
            writer.push_probe(probe);
            written = probe.iterations;
        }
        writer.push_iterations(body, written, whole_iterations);

        let steps_of_last = done.iter().take_while(|&&iterations| iterations > whole_iterations).count();
        let last = &body[..steps_of_last];
        if log.culprit.is_some_and(|culprit| group.contains(&culprit)) {
            writer.push_calls(last, whole_iterations);
        } else {
            writer.push_broken_iteration(last, whole_iterations);
        }
    }
    for probe in probes {
        writer.push_probe(probe);
    }

    let mut steps = writer.steps;
    if log.culprit.is_some()
        && let Some(last) = steps.last_mut()
    {
        // The difference came before the assignment.
        last.in_place = false;
    }
    let mut executed = Script { steps, probes: false, mutators: script.mutators.clone() };
    repair(table, &mut executed);
    executed
}

struct Writer<'a> {
    table: &'a Table,
    steps: Vec<Step>,
}

impl Writer<'_> {
    /// Appends the iterations `from..to` of the loop `body`.
    fn push_iterations(&mut self, body: &[Step], from: u32, to: u32) {
        if from >= to {
            return;
        }
        // A block of one iteration stays a block, so that it still drops its variables.
        if to - from == 1 && !body.iter().any(|step| step.in_block) {
            return self.push_calls(body, from);
        }
        for step in body {
            let method = &self.table.methods[step.method];
            let mut step = step.clone();
            step.skip_iterations(method, from);
            step.iterations = to - from;
            self.steps.push(step);
        }
    }

    /// Appends the calls that `body` makes on one iteration, outside any loop.
    fn push_calls(&mut self, body: &[Step], iteration: u32) {
        for step in body {
            let mut call = step.clone();
            call.fix_iteration(&self.table.methods[step.method], iteration);
            self.steps.push(call);
        }
    }

    /// Appends the first steps of an iteration, after which the loop ended. Their handles went to no list.
    fn push_broken_iteration(&mut self, steps: &[Step], iteration: u32) {
        let start = self.steps.len();
        self.push_iterations(steps, iteration, iteration + 1);
        let written = &mut self.steps[start..];
        for at in 0..written.len() {
            // Later steps know the list by this label, so the whole iterations must keep it to themselves.
            if std::mem::take(&mut written[at].listed) {
                let listed = written[at].result_var(0);
                written[at].label += Step::FRESH;
                let dropped = written[at].result_var(0);
                edit::replace_var(written, listed, dropped);
            }
        }
    }

    fn push_probe(&mut self, logged: &LoggedProbe) {
        let probe = &self.table.probes[logged.probe];
        let mut step = Step::new(Step::FRESH, probe.method, probe.args.clone());
        step.args[0] = Data::Var(logged.operand);
        self.steps.push(step);
    }
}
