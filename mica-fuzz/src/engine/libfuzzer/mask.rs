//! Hides Mica's own edges from libFuzzer.
//!
//! Mica's hot functions are exempt from instrumentation, but the generic code that they call is not. Its edges
//! would fill the corpus with programs that differ only in what Mica did. So Mica calibrates: it runs programs on a
//! machine that calls nothing, notes which counters they set, and clears those after each real run.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::comparisons::ComparisonObserver;
use super::counters::{EXTRA, StateObserver, edges};
use crate::config::AblationFlag;
use crate::exec::{self, Executor, Observer, RunOptions, Statistics, idle_machine};
use crate::model::Table;
use crate::search::{Generator, SMALL_MAX_LEN};

/// One calibration program in this many may have loops of [`LOOP_MAX_LEN`] iterations.
const LOOPS_EVERY: u64 = 4;
const LOOP_MAX_LEN: usize = 70;

/// The counters that are known to be Mica's own.
#[derive(Default)]
pub(super) struct Mask {
    own: Vec<&'static AtomicU8>,
    /// The programs that it has been calibrated with.
    programs: u64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mask {
    /// Calibrates with `count` more programs. Call it between runs, because it clears every counter.
    pub fn calibrate(&mut self, table: &'static Table, count: u64) {
        if edges().is_empty() || !AblationFlag::Masking.is_on() {
            return;
        }
        // The programs are drawn first, since a shape may call the user's code, whose edges must stay visible.
        let mut generator = Generator::new(table);
        let mut scripts = Vec::new();
        for seed in self.programs..self.programs + count {
            scripts.push(
                generator.script(seed, if seed % LOOPS_EVERY == 0 { LOOP_MAX_LEN } else { SMALL_MAX_LEN }),
            );
        }
        self.programs += count;

        let mut executor = Executor::new(table, idle_machine(table), true);
        let mut statistics = Statistics::new(table);
        let mut states = StateObserver::new(table);
        let mut comparisons = ComparisonObserver::new();
        let mut observers: Vec<&mut dyn Observer> = vec![&mut states];
        if let Some(comparisons) = &mut comparisons {
            observers.push(comparisons.aim_at(1));
        }

        for counter in edges().iter().chain(&EXTRA) {
            counter.store(0, Relaxed);
        }
        for counter in &self.own {
            counter.store(1, Relaxed);
        }
        for script in &scripts {
            let options =
                RunOptions { statistics: Some(&mut statistics), observers: &mut observers, deadline: None };
            exec::judge(&mut executor, script, options);
        }
        self.own = edges().iter().filter(|counter| counter.load(Relaxed) != 0).collect();
    }

    /// Clears Mica's own counters.
    pub fn apply(&self) {
        for counter in &self.own {
            counter.store(0, Relaxed);
        }
    }
}
