//! Decides whether a difference counts.
//!
//! A call that panics on both sides may leave a value half changed, in ways that need not match. So a later
//! difference counts only if it survives without such calls.

use super::settle::Keep;
use super::{Difference, Disagreement, Executor};
use crate::program::Script;

/// A difference, and a script that shows it.
#[derive(Clone)]
pub(crate) struct Finding {
    /// Every step of it runs, it has no probes, and its last call shows the difference.
    pub script: Script,
    pub difference: Difference,
    /// Whether it showed again when it was run again.
    pub repeats: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Executor {
    /// Runs `script`, and returns a difference that counts.
    pub fn judge(&mut self, script: &Script) -> Option<Finding> {
        let difference = self.run(script)?;
        // The runs that confirm it are no part of the search, and must not be cut short.
        self.deadline = None;
        let call_counts = self.call_counts.clone();
        let finding = self.confirm(script, *difference);
        self.call_counts = call_counts;
        finding
    }

    fn confirm(&mut self, script: &Script, difference: Difference) -> Option<Finding> {
        let (tainted, by_probe) = (self.log.tainted, self.by_probe(&difference));
        let short = self.settle(script, Keep::Culprit, by_probe);
        let long =
            (self.log.probed.len() > usize::from(by_probe)).then(|| self.settle(script, Keep::All, by_probe));
        let confirmed = self.until_settled(short.clone()).or_else(|| self.until_settled(long?));
        confirmed.or_else(|| (!tainted).then_some(Finding { script: short, difference, repeats: false }))
    }

    fn by_probe(&self, difference: &Difference) -> bool {
        self.log.culprit.is_none() && difference.about != Disagreement::Drop
    }

    /// Each round takes calls away, so this ends.
    fn until_settled(&mut self, mut script: Script) -> Option<Finding> {
        loop {
            let difference = *self.run(&script)?;
            let settled = self.settle(&script, Keep::Culprit, false);
            if settled == script {
                return Some(Finding { script, difference, repeats: true });
            }
            script = settled;
        }
    }
}
