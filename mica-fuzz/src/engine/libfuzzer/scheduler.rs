//! The scheduler: makes libFuzzer's next input, and decides how large it may be.

use std::time::{Duration, Instant};

use super::comparisons::ComparisonObserver;
use super::counters::StateObserver;
use super::mask::Mask;
use crate::config::AblationFlag;
use crate::exec::{Finding, Observer};
use crate::model::Table;
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode};
use crate::search::{Budget, Colorized, Hint, Mutator, OPENING_PROGRAMS, SMALL_MAX_LEN, SizeClass};
use crate::session::{Provenance, Session};

/// `libfuzzer_sys::fuzzer_mutate`.
pub type LibFuzzerMutate = fn(&mut [u8], usize, usize) -> usize;

/// A new, large program gives up after this long, so that none looks like a hang.
const LARGE_TIME_LIMIT: Duration = Duration::from_millis(500);
/// A small program gets longer, or a type whose every call is slow would have no corpus.
const SMALL_TIME_LIMIT: Duration = Duration::from_secs(3);
/// One mutation in this many colorizes an argument.
const COLORIZE_EVERY: u32 = 5;
const MOST_HINTS: usize = 64;
/// Hints can lead to more hints without end, so one mutation in this many takes none.
const SKIP_HINTS_EVERY: u64 = 4;
/// One crossover in this many that libFuzzer asks for is made.
const CROSS_EVERY: u32 = 6;
/// The mutations before which the mask is calibrated, each with the programs that it is calibrated with. A shallow
/// bug is found before the first calibration, and so does not wait for it.
const CALIBRATIONS: [(u64, u64); 4] = [(48, 12), (512, 48), (4096, 200), (32_768, 800)];

/// Whether libFuzzer may keep an input that found nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    /// The input ran to its end.
    Allowed,
    /// The input gave up. From the corpus it would run to its end, and look like a hang.
    Refused,
}

/// The input that is ready to run. Running it needs no decoding, which keeps the decoder's edges out of the
/// coverage, and its comparisons out of libFuzzer's tables.
#[derive(Default)]
struct Ready {
    bytes: Vec<u8>,
    script: Script,
}

pub(crate) struct Scheduler {
    table: &'static Table,
    mutator: Mutator,
    budget: Budget,
    ready: Ready,
    /// The size class of the input that is ready. A stored input has none.
    class: Option<SizeClass>,
    /// The colorized argument of the input that is ready, if it has one.
    colorized: Option<Colorized>,
    comparisons: Option<ComparisonObserver>,
    /// The scripts that comparisons have suggested. These go before other mutations.
    hints: Vec<Hint>,
    mask: Mask,
    mutations: u64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Scheduler {
    pub fn new(table: &'static Table, max_size: usize) -> Self {
        Self {
            table,
            mutator: Mutator::new(table),
            budget: Budget::new(max_size),
            ready: Ready::default(),
            class: None,
            colorized: None,
            comparisons: ComparisonObserver::new(),
            hints: Vec::new(),
            mask: Mask::default(),
            mutations: 0,
        }
    }

    /// Whether `bytes` are the input that is ready to run.
    pub fn made(&self, bytes: &[u8]) -> bool {
        bytes == self.ready.bytes
    }

    /// The script that would run for `bytes`, if they are the input that is ready.
    #[cfg(any(test, feature = "__properties"))]
    pub fn script_made_for(&self, bytes: &[u8]) -> Option<&Script> {
        if self.made(bytes) { Some(&self.ready.script) } else { None }
    }

    /// Makes a stored input the one that is ready to run.
    pub fn take(&mut self, bytes: &[u8], script: Script) {
        self.ready = Ready { bytes: bytes.to_vec(), script };
        self.class = None;
        self.colorized = None;
    }

    /// Runs the input that is ready.
    pub fn run(&mut self, session: &mut Session) -> Result<Admission, Box<Finding>> {
        let class = self.class.take();
        let is_large = class.is_some_and(|class| class.max_len > SMALL_MAX_LEN);
        // A stored input always runs to its end, so the clock cannot change what a replay shows.
        let (provenance, deadline) = match class {
            None => (Provenance::Stored, None),
            Some(_) if is_large => (Provenance::Mutated, Some(Instant::now() + LARGE_TIME_LIMIT)),
            Some(_) => (Provenance::Mutated, Some(Instant::now() + SMALL_TIME_LIMIT)),
        };
        let mut states = StateObserver::new(self.table);
        let mut observers: Vec<&mut dyn Observer> = Vec::with_capacity(2);
        if let (Some(colorized), Some(comparisons)) = (&self.colorized, &mut self.comparisons) {
            observers.push(comparisons.aim_at(colorized.step()));
        }
        if AblationFlag::Counters.is_on() {
            observers.push(&mut states);
        }

        let work_before = session.executor.total_work;
        let finding = session.judge_observed(&self.ready.script, provenance, &mut observers, deadline);
        let is_late = deadline.is_some_and(|deadline| Instant::now() > deadline);
        if let Some(class) = class {
            self.budget.charge(class, session.executor.total_work - work_before);
            // A small program is late only by chance, or through a value that it has piled up.
            if is_late && is_large {
                self.budget.max_len = self.budget.max_len.min(class.max_len * 2 / 3).max(SMALL_MAX_LEN);
            }
        }
        self.mask.apply();
        match finding {
            Some(finding) => Err(Box::new(finding)),
            None if is_late => Ok(Admission::Refused),
            None => Ok(Admission::Allowed),
        }
    }

    pub fn mutate(
        &mut self,
        data: &mut [u8],
        size: usize,
        max_size: usize,
        seed: u32,
        mutate_bytes: LibFuzzerMutate,
    ) -> usize {
        // Only `cargo fuzz tmin` asks for less than it gives.
        if max_size < size {
            let mut script = self.script(&data[..size]);
            self.mutator.reduce(&mut script, seed.into());
            return self.write(script, &mut data[..max_size]);
        }
        if let Some(script) = self.next_hint() {
            return self.write(script, &mut data[..max_size]);
        }
        let mut script = self.script(&data[..size]);
        let max_len = self.fit_to_budget(&mut script).max_len;
        let colorizes = seed.is_multiple_of(COLORIZE_EVERY)
            && max_len <= SMALL_MAX_LEN
            && self.mutations > OPENING_PROGRAMS as u64
            && self.comparisons.is_some()
            && AblationFlag::Colorization.is_on();
        self.colorized = if colorizes { self.mutator.colorize(&mut script, seed.into()) } else { None };
        if self.colorized.is_none() {
            let mut mutate_buffer = |buffer: &mut [u8], length| mutate_bytes(buffer, length, buffer.len());
            self.mutator.mutate(&mut script, seed.into(), max_len, &mut mutate_buffer);
        }
        self.write(script, &mut data[..max_size])
    }

    pub fn cross(&mut self, first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
        // libFuzzer would cross half the time. When told that a crossover failed, it mutates instead.
        if !seed.is_multiple_of(CROSS_EVERY) || !AblationFlag::Crossover.is_on() {
            return 0;
        }
        if let Some(script) = self.next_hint() {
            return self.write(script, out);
        }
        let mut script = self.script(first);
        let other = self.script(second);
        self.mutator.cross(&mut script, &other, seed.into());
        self.fit_to_budget(&mut script);
        self.write(script, out)
    }

    /// Does what is due between runs, and returns the hint that is to run next, if there is one.
    fn next_hint(&mut self) -> Option<Script> {
        self.mutations += 1;
        if let Some(&(_, programs)) = CALIBRATIONS.iter().find(|(before, _)| *before == self.mutations) {
            self.mask.calibrate(self.table, programs);
        }
        if let (Some(colorized), Some(observer)) = (self.colorized.take(), &self.comparisons)
            && self.hints.len() < MOST_HINTS
        {
            self.hints.extend(self.mutator.hints(&colorized, &self.ready.script, &observer.comparisons()));
        }
        if self.mutations.is_multiple_of(SKIP_HINTS_EVERY) {
            return None;
        }
        let hint = self.hints.pop()?;
        self.class = Some(SizeClass::SMALL);
        self.colorized = hint.colorized;
        Some(hint.script)
    }

    fn script(&self, bytes: &[u8]) -> Script {
        if self.made(bytes) { self.ready.script.clone() } else { decode(self.table, bytes) }
    }

    /// Writes `script` to `out`, with steps left off its end until it fits, and returns the length.
    fn write(&mut self, mut script: Script, out: &mut [u8]) -> usize {
        loop {
            let bytes = encode(self.table, &script, Purpose::Corpus);
            if let Some(room) = out.get_mut(..bytes.len()) {
                room.copy_from_slice(&bytes);
                self.ready = Ready { bytes, script };
                return room.len();
            }
            if script.steps.is_empty() {
                // Not even a header fits. One byte is a program too.
                let Some(byte) = out.first_mut() else { return 0 };
                *byte = byte.wrapping_add(1);
                return 1;
            }
            let share_that_fits = script.steps.len() * out.len() / bytes.len();
            script.steps.truncate(share_that_fits.min(script.steps.len() - 1));
        }
    }

    /// Takes the next size class from the budget, and cuts the loops of `script` down to what that class pays for.
    fn fit_to_budget(&mut self, script: &mut Script) -> SizeClass {
        let class = self.budget.next_class();
        let most = 4 * class.max_len.max(1) as u32;
        for step in &mut script.steps {
            if step.iterations > most {
                step.iterations = 2 + step.iterations % most;
            }
        }
        self.class = Some(class);
        class
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[crate::signature]
    trait Counter: Default {
        fn add(&mut self, item: u8);
    }

    impl Counter for u32 {
        fn add(&mut self, _: u8) {
            *self += 1;
            if *self == 250 {
                std::thread::sleep(LARGE_TIME_LIMIT);
            }
        }
    }

    #[test]
    fn a_slow_program_is_late_when_new_and_not_when_stored() {
        let mut session = crate::harness!(CounterExpr, u32).session().unwrap();
        let table = session.context.table;
        let mut input = [0; 4096];
        let mut scheduler = Scheduler::new(table, 300);
        let late = (0..5000).find_map(|seed| {
            let size = scheduler.mutate(&mut input, 0, 4096, seed, |_, size, _| size);
            matches!(scheduler.run(&mut session), Ok(Admission::Refused)).then_some(size)
        });
        let bytes = &input[..late.unwrap()];
        assert!(scheduler.budget.max_len < 300);
        scheduler.take(bytes, decode(table, bytes));
        assert!(matches!(scheduler.run(&mut session), Ok(Admission::Allowed)));
    }
}
