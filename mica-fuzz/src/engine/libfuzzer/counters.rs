//! libFuzzer's coverage counters: ours to add, and ours to hide.
//!
//! Mica's hot functions are exempt from instrumentation, but the generic code that they call is not. Its
//! edges would fill the corpus with programs that differ only in what Mica did. So Mica learns which
//! counters are its own, by running programs on a machine that calls nothing, and wipes them after each run.
//!
//! Both need a linker that gathers sections by name. Elsewhere than on Linux they do nothing.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::config::AblationFlag;
use crate::exec::{Executor, idle_machine};
use crate::model::Table;
use crate::search::Generator;

const EXTRA_COUNTERS: usize = 4096;

/// libFuzzer reads these along with the edges, and clears them before each run.
// SAFETY: the section is a plain array of bytes to libFuzzer, which touches it only between runs.
#[cfg_attr(all(fuzzing, target_os = "linux"), unsafe(link_section = "__libfuzzer_extra_counters"))]
static EXTRA: [AtomicU8; EXTRA_COUNTERS] = [const { AtomicU8::new(0) }; EXTRA_COUNTERS];

/// Tells libFuzzer that this run reached a state that edges cannot tell from others.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn reached(state: usize) {
    EXTRA[state % EXTRA_COUNTERS].store(1, Relaxed);
}

/// Makes the section exist in a build with no instrumentation, as OSS-Fuzz makes to measure coverage.
// SAFETY: it adds no byte to the section.
#[cfg(all(fuzzing, target_os = "linux"))]
#[used]
#[unsafe(link_section = "__sancov_cntrs")]
static NO_EDGES: [AtomicU8; 0] = [];

/// One counter for each edge of the instrumented program.
#[cfg(all(fuzzing, target_os = "linux"))]
fn edges() -> &'static [AtomicU8] {
    // SAFETY: the linker defines these two around the section that the instrumentation counts in.
    unsafe extern "C" {
        static __start___sancov_cntrs: AtomicU8;
        static __stop___sancov_cntrs: AtomicU8;
    }
    let (start, stop) = (&raw const __start___sancov_cntrs, &raw const __stop___sancov_cntrs);
    // SAFETY: the section is writable bytes that live as long as the process.
    unsafe { std::slice::from_raw_parts(start, stop.addr() - start.addr()) }
}

#[cfg(not(all(fuzzing, target_os = "linux")))]
fn edges() -> &'static [AtomicU8] {
    &[]
}

/// The counters that are known to be Mica's own.
#[derive(Default)]
pub(super) struct Mask {
    own: Vec<&'static AtomicU8>,
    /// The programs that it has been learnt from.
    lessons: u64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mask {
    /// Learns from `count` more programs. Call it between runs: it clears every counter.
    pub fn learn(&mut self, table: &'static Table, count: u64) {
        if edges().is_empty() || !AblationFlag::Masking.is_on() {
            return;
        }
        // Drawing is left out, since a shape may call the user's code.
        let mut generator = Generator::new(table);
        let seeds = self.lessons..self.lessons + count;
        let scripts: Vec<_> =
            seeds.map(|seed| generator.script(seed, if seed % 4 == 0 { 70 } else { 12 })).collect();
        let mut executor = Executor::new(table, idle_machine(table), true);
        executor.states = Some(reached);
        executor.overhear = super::compares::available().then(|| super::compares::record(1));
        edges().iter().chain(&EXTRA).for_each(|counter| counter.store(0, Relaxed));
        self.own.iter().for_each(|counter| counter.store(1, Relaxed));
        scripts.iter().for_each(|script| drop(executor.judge(script)));
        self.own = edges().iter().filter(|counter| counter.load(Relaxed) != 0).collect();
        self.lessons += count;
    }

    pub fn wipe(&self) {
        self.own.iter().for_each(|counter| counter.store(0, Relaxed));
    }
}
