//! The surveys of coverage mode, from which it is inferred what each method does.
//!
//! Each is a trial like any other, so libFuzzer has its bytes if it crashes.

use std::collections::BTreeSet;

use crate::console::warn;
use crate::engine::coverage::{Scheduler, Trial};
use crate::exec::Trace;
use crate::model::{MethodSet, Table};
use crate::program::Script;
use crate::search::Inference;

pub(super) struct Surveys {
    inference: Inference,
    /// The results of the running trial, if that is a survey.
    pub trace: Option<Trace>,
    /// The trials so far that were no surveys.
    other_trials: u64,
    /// The methods that have been warned of.
    warned: BTreeSet<usize>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Surveys {
    pub fn new(table: &'static Table) -> Self {
        Self { inference: Inference::new(table), trace: None, other_trials: 0, warned: BTreeSet::new() }
    }

    /// The mutators that have been inferred so far.
    pub fn mutators(&self) -> &MethodSet {
        &self.inference.behaviour().mutators
    }

    /// The next trial, if that is to be a survey.
    pub fn next(&mut self, scheduler: &mut Scheduler, seed: u64) -> Option<Trial> {
        if self.inference.is_due(self.other_trials) {
            if let Some(survey) = self.inference.next_survey(&mut scheduler.mutator.generator, seed) {
                self.trace = Some(Trace::default());
                return Some(scheduler.explore(survey));
            }
            self.warn();
        }
        self.other_trials += 1;
        None
    }

    /// Learns from `script`, which has just run, if it is a survey.
    pub fn close_trial(&mut self, script: &Script, scheduler: &mut Scheduler) {
        if let Some(trace) = self.trace.take() {
            self.inference.learn(script, &trace.results);
            scheduler.assume(self.inference.behaviour());
        }
    }

    fn warn(&mut self) {
        for (method, warning) in self.inference.warnings() {
            if self.warned.insert(method) {
                warn(&warning);
            }
        }
    }
}
