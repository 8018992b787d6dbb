//! Which calls of a passing script were really made, for observations.

use super::Executor;
use crate::model::Var;
use crate::program::Script;

/// Which calls of a script were really made.
pub(crate) struct History {
    /// The script, with each number that it took from an earlier result written out.
    pub script: Script,
    /// For each step, the iterations that it completed.
    pub done: Vec<u32>,
    /// The probes, in order.
    pub probes: Vec<ProbeCall>,
}

/// One call of a probe.
pub(crate) struct ProbeCall {
    /// The first step of the group that it followed.
    pub group: usize,
    pub method: usize,
    pub operand: Var,
}

impl History {
    /// Every call of `script`, and no probe.
    pub fn whole(script: &Script) -> Self {
        let done = script.steps.iter().map(|step| step.iterations).collect();
        Self { script: script.clone(), done, probes: Vec::new() }
    }

    /// No call of `script`.
    pub fn none(script: &Script) -> Self {
        Self { script: script.clone(), done: vec![0; script.steps.len()], probes: Vec::new() }
    }

    /// The history of `script`, which the oracle has just passed. `both_panicked` says whether a call of it
    /// panicked on both sides.
    ///
    /// There is no history if the script showed a difference that the oracle dismissed. The executor's last run
    /// was then of another script, which lacks the calls that panicked.
    pub fn of_last_run(executor: &Executor, script: &Script, both_panicked: bool) -> Option<Self> {
        let log = &executor.log;
        if log.both_panicked != both_panicked || log.done.len() != script.steps.len() {
            return None;
        }
        let probes = log.probes.iter().map(|logged| ProbeCall {
            group: logged.group,
            method: executor.table.probes[logged.probe].method,
            operand: logged.operand,
        });
        let script = log.with_literals(executor.table, script);
        Some(Self { script, done: log.done.clone(), probes: probes.collect() })
    }
}
