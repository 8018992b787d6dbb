//! Hides Mica's own edges and comparisons from the search.
//!
//! Mica's hot functions are exempt from instrumentation, but the generic code that they call is not. Its edges
//! would fill the corpus with programs that differ only in what Mica did. So Mica calibrates: it runs programs on a
//! machine that calls nothing, notes which counters they set, and where they compare, and leaves those out of each real
//! run.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::counters::{self, EXTRA, StateObserver, edges};
use super::hooks::ComparisonObserver;
use crate::config::AblationFlag;
use crate::engine::coverage::Hit;
use crate::exec::{self, Executor, Observer, RunOptions, Statistics, idle_machine};
use crate::model::Table;
use crate::search::{ComparisonLog, Generator, Location, Logging, SMALL_MAX_LEN};

/// One calibration program in this many may have loops of [`LOOP_MAX_LEN`] iterations.
const LOOPS_EVERY: u64 = 4;
const LOOP_MAX_LEN: usize = 70;

/// The counters that are known to be Mica's own.
pub(super) struct Mask {
    own: Vec<&'static AtomicU8>,
    /// For each counter, a byte that is zero if it is among those, and else has all its bits set.
    visible: Vec<u8>,
    own_locations: BTreeSet<Location>,
    /// The programs that it has been calibrated with.
    programs: u64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mask {
    pub fn new() -> Self {
        Self {
            own: Vec::new(),
            visible: vec![u8::MAX; counters::count()],
            own_locations: BTreeSet::new(),
            programs: 0,
        }
    }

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
        let mut log = ComparisonLog::default();
        let mut hits = Vec::new();
        // The deadline never comes. It is there so that the code which reads the clock runs too.
        let deadline = Instant::now().checked_add(Duration::from_secs(3600));

        for counter in edges().iter().chain(&EXTRA) {
            counter.store(0, Relaxed);
        }
        for script in &scripts {
            let mut comparisons = ComparisonObserver::start(std::mem::take(&mut log), Logging::from_step(0));
            let observers: &mut [&mut dyn Observer] = &mut [&mut comparisons, &mut states];
            exec::judge(
                &mut executor,
                script,
                RunOptions { statistics: Some(&mut statistics), observers, deadline },
            );
            log = comparisons.finish();
            self.own_locations.extend(log.comparisons().iter().map(|comparison| comparison.location));
            // A counter wraps around, so each program's are read at once.
            counters::read(&self.visible, &mut hits);
            for hit in &hits {
                if let Some(counter) = edges().get(hit.counter as usize) {
                    self.visible[hit.counter as usize] = 0;
                    self.own.push(counter);
                }
            }
        }
    }

    /// Puts the counters that the last run has set in `hits`, without Mica's own.
    #[inline(always)]
    pub fn read_hits(&self, hits: &mut Vec<Hit>) {
        counters::read(&self.visible, hits);
    }

    pub fn remove_own_comparisons(&self, log: &mut ComparisonLog) {
        log.remove(&self.own_locations);
    }

    /// Clears Mica's own counters.
    pub fn apply(&self) {
        for counter in &self.own {
            counter.store(0, Relaxed);
        }
    }
}
