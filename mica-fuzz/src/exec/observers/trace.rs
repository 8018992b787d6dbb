//! Records what each side returned at each step.

use super::{CallEvent, Interests, Observer};
use crate::exec::{Difference, Executor, RunOptions};
use crate::program::Script;

/// The results of one run, as text.
#[derive(Default)]
pub(crate) struct Trace {
    /// For each step, what each side returned. For a step in a loop, this is the last iteration.
    pub results: Vec<[Option<String>; 2]>,
    /// The difference that ended the run. Unlike that of a plain run, it says what one side returned when the
    /// other panicked.
    pub difference: Option<Difference>,
}

impl Trace {
    /// Runs `script`.
    pub fn of(executor: &mut Executor, script: &Script) -> Self {
        let mut trace = Self::default();
        let difference =
            executor.run(script, RunOptions { observers: &mut [&mut trace], ..RunOptions::default() });
        trace.difference = difference.map(|boxed| *boxed);
        trace
    }
}

impl Observer for Trace {
    fn interests(&self) -> Interests {
        Interests { printed_results: true, ..Interests::default() }
    }

    fn begin_run(&mut self, script: &Script) {
        self.results = vec![[None, None]; script.steps.len()];
    }

    fn after_call(&mut self, event: &CallEvent<'_>) {
        if let Some(step) = event.site.step {
            self.results[usize::from(step)] = event.printed.clone();
        }
    }
}
