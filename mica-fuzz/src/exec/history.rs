//! Which calls of a script were really made.

use super::Executor;
use crate::model::{Data, Var};
use crate::program::Script;

/// Which calls of a script were really made.
pub(crate) struct History {
    /// The script, with each number that it took from an earlier result written out.
    pub script: Script,
    /// For each step, the turns that it completed.
    pub done: Vec<u32>,
    /// Each probe, in order: the first step of the group that it followed, its method and its operand.
    pub probes: Vec<(usize, usize, Var)>,
}

impl History {
    /// Every call of `script`, and no probe.
    pub fn whole(script: &Script) -> Self {
        Self {
            script: script.clone(),
            done: script.steps.iter().map(|step| step.iterations).collect(),
            probes: Vec::new(),
        }
    }
}

impl Executor {
    /// The history of `script`, which [`judge`](Self::judge) has just passed. `panicked` says whether a call
    /// of it panicked on both sides.
    ///
    /// There is none if it showed a difference that the oracle dismissed: the last run is then that of
    /// another script, which lacks the calls that panicked.
    pub fn history(&self, script: &Script, panicked: bool) -> Option<History> {
        let log = &self.log;
        let probes = log.probed.iter().map(|at| (at.group, self.table.probes[at.probe].method, at.var));
        (log.tainted == panicked && log.done.len() == script.steps.len()).then(|| History {
            script: self.resolved(script),
            done: log.done.clone(),
            probes: probes.collect(),
        })
    }

    /// `script`, which has just run, with each number that it took from an earlier result written out.
    pub(super) fn resolved(&self, script: &Script) -> Script {
        let mut script = script.clone();
        for step in &mut script.steps {
            for (shape, arg) in self.table.methods[step.method].shapes().zip(&mut step.args) {
                shape.visit_mut(arg, &mut |shape, data| {
                    if let Data::Earlier(earlier) = data {
                        *data = shape.value_for_number(self.log.earlier(*earlier));
                    }
                });
            }
        }
        script
    }
}
