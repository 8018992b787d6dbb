//! Coverage mode: libFuzzer steers, through our mutator and crossover.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;
use std::time::{Duration, Instant};

use arbitrary::{Arbitrary, Unstructured};

use crate::codec::{Purpose, decode, encode};
use crate::program::Script;
use crate::search::{Budget, Grant, Mutator, SMALL};
use crate::session::Session;
use crate::{Failure, Harness, Program, Signature};

/// A whole libFuzzer target: the decoder, the oracle, a structural mutator and the report.
///
/// Its arguments are those of [`harness!`](crate::harness!). The crate needs `libfuzzer-sys` as a dependency.
/// A finding prints the shrunk program and leaves an ordinary artifact.
///
/// ```ignore
/// #![no_main]
/// mica_fuzz::fuzz_target!(SetExpr, ListSet<i32>, BstSet<i32>);
/// ```
#[macro_export]
macro_rules! fuzz_target {
    ($expr:ty, $($types:ty),+ $(,)?) => {
        const _: () = {
            ::libfuzzer_sys::fuzz_target!(
                init: $crate::__private::coverage::init($crate::harness!($expr, $($types),+)),
                |input: $crate::__private::coverage::Input<'_, $expr>| $crate::__private::coverage::run(input.bytes)
            );
            ::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
                $crate::__private::coverage::mutate(data, size, max_size, seed, ::libfuzzer_sys::fuzzer_mutate)
            });
            ::libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
                $crate::__private::coverage::cross(first, second, out, seed)
            });
        };
    };
}

/// The bytes of an input. `cargo fuzz fmt` prints its `Debug`, which is the program.
pub struct Input<'a, E> {
    /// All of them.
    pub bytes: &'a [u8],
    signature: PhantomData<E>,
}

impl<'a, E> Arbitrary<'a> for Input<'a, E> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        Ok(Self { bytes: input.bytes(input.len())?, signature: PhantomData })
    }
}

impl<E: Signature> fmt::Debug for Input<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Program::<E>::from_bytes(self.bytes).fmt(out)
    }
}

/// The nanoseconds that each small program earns for each tier of larger ones.
const WAGE: i64 = 15_000;
/// Programs stop growing at the size where one would take about this long, so that none looks like a hang.
const PATIENCE: Duration = Duration::from_millis(400);

struct Target {
    session: Session,
    mutator: Mutator,
    budget: Budget,
    /// What the mutator last made. Running it needs no decoding, which keeps the decoder's edges out of the
    /// coverage, and its comparisons out of the tables that the next mutation reads.
    last: (Vec<u8>, Script),
    grant: Option<Grant>,
    /// The warnings about stored inputs that have been printed.
    warned: BTreeSet<String>,
}

thread_local! {
    static TARGET: RefCell<Option<Target>> = const { RefCell::new(None) };
}

fn with_target<T>(act: impl FnOnce(&mut Target) -> T) -> T {
    TARGET.with_borrow_mut(|target| {
        act(target.as_mut().expect("libFuzzer calls a target on the thread that set it up"))
    })
}

/// Sets the target up, after libfuzzer-sys has installed its panic hook.
pub fn init<E: Signature>(harness: Harness<E>) {
    let target = || -> Result<_, Failure> {
        Ok(Target {
            session: harness.session()?,
            mutator: Mutator::new(E::table()),
            budget: Budget::new(WAGE, crate::random::max_size(harness.options)?),
            last: Default::default(),
            grant: None,
            warned: BTreeSet::new(),
        })
    };
    TARGET.set(Some(target().unwrap_or_else(|failure| {
        eprintln!("mica: {failure}");
        std::process::exit(2)
    })));
}

/// Runs one input. On a difference it prints the report and aborts, and libFuzzer saves the input.
pub fn run(bytes: &[u8]) {
    with_target(|target| {
        if bytes != target.last.0 {
            target.open(bytes);
        }
        let start = Instant::now();
        let finding = target.session.judge(&target.last.1);
        target.account(start.elapsed());
        if let Some(finding) = finding {
            let name = target.session.context.origin.binary.unwrap_or("TARGET");
            let how = format!(
                "Found in run {}. To see it again, with the input that libFuzzer names below:\n\n    cargo fuzz run -s none {name} FILE",
                target.session.cases
            );
            eprintln!("\nmica: found a difference; shrinking it");
            eprintln!("\n{}\n", target.session.fail(finding, how));
            std::process::abort();
        }
    });
}

impl Target {
    fn open(&mut self, bytes: &[u8]) {
        let (script, warnings) =
            self.session.open(bytes).unwrap_or_else(|refusal| (Script::default(), vec![refusal.to_string()]));
        for warning in warnings {
            if self.warned.len() < 32 && self.warned.insert(warning.clone()) {
                eprintln!("mica: warning: {warning}");
            }
        }
        (self.last, self.grant) = ((bytes.to_vec(), script), None);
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
        if bytes == self.last.0 { self.last.1.clone() } else { decode(self.session.context.table, bytes) }
    }

    /// Writes `script` to `out`, with steps left off its end until it fits, and returns the length.
    fn write(&mut self, mut script: Script, out: &mut [u8]) -> usize {
        loop {
            let bytes = encode(self.session.context.table, &script, Purpose::Corpus);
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

/// libFuzzer's custom mutator. `lend` is its own mutator.
pub fn mutate(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    lend: fn(&mut [u8], usize, usize) -> usize,
) -> usize {
    with_target(|target| {
        let mut script = target.script(&data[..size]);
        // Only `cargo fuzz tmin` asks for less than it gives.
        if max_size < size {
            target.mutator.reduce(&mut script, seed.into());
        } else {
            let reach = target.afford(&mut script).reach;
            target.mutator.mutate(&mut script, seed.into(), reach, &mut |bytes, length| {
                lend(bytes, length, bytes.len())
            });
        }
        target.write(script, &mut data[..max_size])
    })
}

/// libFuzzer's custom crossover.
pub fn cross(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    with_target(|target| {
        let (mut script, other) = (target.script(first), target.script(second));
        target.mutator.cross(&mut script, &other, seed.into());
        target.afford(&mut script);
        target.write(script, out)
    })
}
