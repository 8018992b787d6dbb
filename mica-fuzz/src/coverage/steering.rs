//! Makes libFuzzer's next input, and decides how large it may be.

use std::time::{Duration, Instant};

use crate::codec::{Purpose, decode, encode};
use crate::program::Script;
use crate::run::Finding;
use crate::search::{Budget, Grant, Mutator, SMALL};
use crate::session::{Provenance, Session};
use crate::signature::Table;

/// `libfuzzer_sys::fuzzer_mutate`.
pub type LibFuzzerMutate = fn(&mut [u8], usize, usize) -> usize;

/// The nanoseconds that each small program earns for each tier of larger ones.
const WAGE: i64 = 15_000;
/// Programs stop growing at the size where one would take about this long, so that none looks like a hang.
const PATIENCE: Duration = Duration::from_millis(400);

pub(super) struct Steering {
    table: &'static Table,
    mutator: Mutator,
    budget: Budget,
    /// What the mutator last made. Running it needs no decoding, which keeps the decoder's edges out of the
    /// coverage, and its comparisons out of the tables that the next mutation reads.
    last: (Vec<u8>, Script),
    grant: Option<Grant>,
}

impl Steering {
    pub fn new(table: &'static Table, max_size: usize) -> Self {
        Self {
            table,
            mutator: Mutator::new(table),
            budget: Budget::new(WAGE, max_size),
            last: Default::default(),
            grant: None,
        }
    }

    /// Whether `bytes` are the input that is ready to run.
    pub fn made(&self, bytes: &[u8]) -> bool {
        bytes == self.last.0
    }

    /// Makes a stored input the one that is ready to run.
    pub fn take(&mut self, bytes: &[u8], script: Script) {
        (self.last, self.grant) = ((bytes.to_vec(), script), None);
    }

    /// Runs the input that is ready.
    pub fn run(&mut self, session: &mut Session) -> Option<Finding> {
        let (start, provenance) =
            (Instant::now(), if self.grant.is_some() { Provenance::Mutated } else { Provenance::Stored });
        let finding = session.judge(&self.last.1, provenance);
        self.account(start.elapsed());
        finding
    }

    pub fn mutate(
        &mut self,
        data: &mut [u8],
        size: usize,
        max_size: usize,
        seed: u32,
        lend: LibFuzzerMutate,
    ) -> usize {
        let mut script = self.script(&data[..size]);
        // Only `cargo fuzz tmin` asks for less than it gives.
        if max_size < size {
            self.mutator.reduce(&mut script, seed.into());
        } else {
            let reach = self.afford(&mut script).reach;
            self.mutator.mutate(&mut script, seed.into(), reach, &mut |bytes, length| {
                lend(bytes, length, bytes.len())
            });
        }
        self.write(script, &mut data[..max_size])
    }

    pub fn cross(&mut self, first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
        let (mut script, other) = (self.script(first), self.script(second));
        self.mutator.cross(&mut script, &other, seed.into());
        self.afford(&mut script);
        self.write(script, out)
    }

    fn account(&mut self, took: Duration) {
        let Some(grant) = self.grant.take() else { return };
        self.budget.charge(grant, took.as_nanos() as u64);
        if grant.reach > SMALL {
            // Assume that the time grows with the square of the size.
            let size = self.last.1.calls();
            if size >= 500 {
                let affordable = size as f64 * PATIENCE.div_duration_f64(took).sqrt();
                self.budget.most = self.budget.most.min((affordable as usize).max(300));
            }
        }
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
    fn afford(&mut self, script: &mut Script) -> Grant {
        let grant = self.budget.grant();
        let most = 4 * grant.reach as u32;
        for step in script.steps.iter_mut().filter(|step| step.turns > most) {
            step.turns = 2 + step.turns % most;
        }
        self.grant = Some(grant);
        grant
    }
}
