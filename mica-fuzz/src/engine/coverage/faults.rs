//! The programs that are due to run again with a fault.

use super::Outcome;
use crate::model::Table;
use crate::program::Script;
use crate::search::Injector;
use crate::search::rng::Rng;
use crate::search::tuning::faults::{AFTER_ENTRY, AFTER_TRIAL};
use crate::search::tuning::scheduling::Stage;

pub(super) struct FaultQueue {
    injector: Injector,
    /// Each script, with the stage that pays for its run.
    due: Vec<(Stage, Script)>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl FaultQueue {
    pub fn new(table: &'static Table) -> Self {
        Self { injector: Injector::new(table), due: Vec::new() }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(Stage, Script)> {
        self.due.pop()
    }

    pub fn follow_trial(&mut self, stage: Stage, outcome: &Outcome<'_>, rng: &mut Rng) {
        if rng.percent(AFTER_TRIAL) {
            self.push(stage, outcome, rng);
        }
    }

    pub fn follow_entry(&mut self, outcome: &Outcome<'_>, rng: &mut Rng) {
        for _ in 0..AFTER_ENTRY.min(outcome.fault_sites.len()) {
            self.push(Stage::Structure, outcome, rng);
        }
    }

    fn push(&mut self, stage: Stage, outcome: &Outcome<'_>, rng: &mut Rng) {
        if let Some(script) = self.injector.aim(outcome.script, outcome.fault_sites, rng.word()) {
            self.due.push((stage, script));
        }
    }
}
