//! Makes libFuzzer's next input, and decides how large it may be.

use std::time::{Duration, Instant};

use super::compares;
use super::counters::{self, Mask};
use crate::config::AblationFlag;
use crate::exec::Finding;
use crate::model::Table;
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode};
use crate::search::{Budget, Colorized, Hint, Mutator, OPENING_PROGRAMS, SMALL_MAX_LEN, SizeClass};
use crate::session::{Provenance, Session};

/// `libfuzzer_sys::fuzzer_mutate`.
pub type LibFuzzerMutate = fn(&mut [u8], usize, usize) -> usize;

/// A new, large program gives up after this long, so that none looks like a hang.
const PATIENCE: Duration = Duration::from_millis(500);
/// A small one gets longer, or a type whose every call is slow would have no corpus.
const PATIENCE_WITH_SMALL: Duration = Duration::from_secs(3);
/// One mutation in this many sets a bait.
const BAIT_EVERY: u32 = 5;
const MOST_LEADS: usize = 64;
/// One crossover in this many that libFuzzer asks for is made.
const CROSS_EVERY: u32 = 6;
/// The runs before which the mask takes a lesson, and its length. The first bugs come before the first.
const LESSONS: [(u64, u64); 4] = [(48, 12), (512, 48), (4096, 200), (32_768, 800)];

/// How a run that found nothing went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// It ran to its end.
    InTime,
    /// It gave up. It must stay out of the corpus, where it would run to its end and look like a hang.
    Late,
}

pub(crate) struct Scheduler {
    table: &'static Table,
    mutator: Mutator,
    budget: Budget,
    /// What the mutator last made. Running it needs no decoding, which keeps the decoder's edges out of the
    /// coverage, and its comparisons out of the tables that the next mutation reads.
    last: (Vec<u8>, Script),
    grant: Option<SizeClass>,
    /// The bait in that script, if it has one.
    bait: Option<Colorized>,
    /// What baits have led to. These go before other mutations.
    leads: Vec<Hint>,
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
            last: Default::default(),
            grant: None,
            bait: None,
            leads: Vec::new(),
            mask: Mask::default(),
            mutations: 0,
        }
    }

    /// Whether `bytes` are the input that is ready to run.
    pub fn made(&self, bytes: &[u8]) -> bool {
        bytes == self.last.0
    }

    /// The script that would run for `bytes`, if they are the input that is ready.
    #[cfg(any(test, feature = "__properties"))]
    pub fn script_made_for(&self, bytes: &[u8]) -> Option<&Script> {
        self.made(bytes).then_some(&self.last.1)
    }

    /// Makes a stored input the one that is ready to run.
    pub fn take(&mut self, bytes: &[u8], script: Script) {
        (self.last, self.grant, self.bait) = ((bytes.to_vec(), script), None, None);
    }

    /// Runs the input that is ready.
    pub fn run(&mut self, session: &mut Session) -> Result<Pace, Box<Finding>> {
        let (grant, before) = (self.grant.take(), session.executor.total_work);
        // A stored input always runs to its end, so the clock cannot change what a replay shows.
        session.executor.deadline = grant.map(|grant| {
            Instant::now() + if grant.max_len > SMALL_MAX_LEN { PATIENCE } else { PATIENCE_WITH_SMALL }
        });
        session.executor.states = AblationFlag::Counters.is_on().then_some(counters::reached);
        session.executor.overhear = self.bait.as_ref().map(|bait| compares::record(bait.step()));
        let finding = session
            .judge(&self.last.1, if grant.is_some() { Provenance::Mutated } else { Provenance::Stored });
        session.executor.overhear = None;
        let late = session.executor.deadline.take().is_some_and(|deadline| Instant::now() > deadline);
        if let Some(grant) = grant {
            let work = session.executor.total_work - before;
            self.budget.charge(grant, work);
            // A small program is late only by chance, or through a value that it piled up.
            if late && grant.max_len > SMALL_MAX_LEN {
                self.budget.max_len = self.budget.max_len.min(grant.max_len * 2 / 3).max(SMALL_MAX_LEN);
            }
        }
        self.mask.wipe();
        finding.map(Box::new).map_or(Ok(if late { Pace::Late } else { Pace::InTime }), Err)
    }

    pub fn mutate(
        &mut self,
        data: &mut [u8],
        size: usize,
        max_size: usize,
        seed: u32,
        lend: LibFuzzerMutate,
    ) -> usize {
        // Only `cargo fuzz tmin` asks for less than it gives.
        if max_size < size {
            let mut script = self.script(&data[..size]);
            self.mutator.reduce(&mut script, seed.into());
            return self.write(script, &mut data[..max_size]);
        }
        if let Some(length) = self.prepare(&mut data[..max_size]) {
            return length;
        }
        let mut script = self.script(&data[..size]);
        let max_len = self.afford(&mut script).max_len;
        let baits = seed.is_multiple_of(BAIT_EVERY)
            && max_len <= SMALL_MAX_LEN
            && self.mutations > OPENING_PROGRAMS as u64
            && AblationFlag::Colorization.is_on();
        self.bait = (baits && compares::available())
            .then(|| self.mutator.colorize(&mut script, seed.into()))
            .flatten();
        if self.bait.is_none() {
            self.mutator.mutate(&mut script, seed.into(), max_len, &mut |bytes, length| {
                lend(bytes, length, bytes.len())
            });
        }
        self.write(script, &mut data[..max_size])
    }

    /// Does what is due between runs. If that gives the next input, it writes it to `out` and returns the length.
    fn prepare(&mut self, out: &mut [u8]) -> Option<usize> {
        self.mutations += 1;
        if let Some(&(_, length)) = LESSONS.iter().find(|(before, _)| *before == self.mutations) {
            self.mask.learn(self.table, length);
        }
        if let Some(bait) = self.bait.take().filter(|_| self.leads.len() < MOST_LEADS) {
            self.leads.extend(self.mutator.hints(&bait, &self.last.1, &compares::recorded()));
        }
        // Leads can lead to more without end, so they get three turns in four at the most.
        let Hint { script, colorized: bait } = self.leads.pop_if(|_| !self.mutations.is_multiple_of(4))?;
        (self.grant, self.bait) = (Some(SizeClass::SMALL), bait);
        Some(self.write(script, out))
    }

    pub fn cross(&mut self, first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
        // libFuzzer would cross half the time. Told that this failed, it mutates instead.
        if !seed.is_multiple_of(CROSS_EVERY) || !AblationFlag::Crossover.is_on() {
            return 0;
        }
        if let Some(length) = self.prepare(out) {
            return length;
        }
        let (mut script, other) = (self.script(first), self.script(second));
        self.mutator.cross(&mut script, &other, seed.into());
        self.afford(&mut script);
        self.write(script, out)
    }

    fn script(&mut self, bytes: &[u8]) -> Script {
        if bytes == self.last.0 { self.last.1.clone() } else { decode(self.table, bytes) }
    }

    /// Writes `script` to `out`, with steps left off its end until it fits, and returns the length.
    fn write(&mut self, mut script: Script, out: &mut [u8]) -> usize {
        loop {
            let bytes = encode(self.table, &script, Purpose::Corpus);
            if let Some(room) = out.get_mut(..bytes.len()) {
                room.copy_from_slice(&bytes);
                self.last = (bytes, script);
                return room.len();
            }
            if script.steps.is_empty() {
                // Not even a header fits. One byte is a program too.
                return out.first_mut().map_or(0, |byte| {
                    *byte = byte.wrapping_add(1);
                    1
                });
            }
            script.steps.truncate((script.steps.len() * out.len() / bytes.len()).min(script.steps.len() - 1));
        }
    }

    /// Cuts the loops of a script from the corpus down to what this turn can pay for.
    fn afford(&mut self, script: &mut Script) -> SizeClass {
        let grant = self.budget.next_class();
        let most = 4 * grant.max_len.max(1) as u32;
        for step in script.steps.iter_mut().filter(|step| step.iterations > most) {
            step.iterations = 2 + step.iterations % most;
        }
        self.grant = Some(grant);
        grant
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
                std::thread::sleep(PATIENCE);
            }
        }
    }

    #[test]
    fn a_slow_program_is_late_when_new_and_not_when_stored() {
        let mut session = crate::harness!(CounterExpr, u32).session().unwrap();
        let (table, mut input) = (session.context.table, [0; 4096]);
        let mut steering = Scheduler::new(table, 300);
        let late = (0..5000).find_map(|seed| {
            let size = steering.mutate(&mut input, 0, 4096, seed, |_, size, _| size);
            matches!(steering.run(&mut session), Ok(Pace::Late)).then_some(size)
        });
        let bytes = &input[..late.unwrap()];
        assert!(steering.budget.max_len < 300);
        steering.take(bytes, decode(table, bytes));
        assert!(matches!(steering.run(&mut session), Ok(Pace::InTime)));
    }
}
