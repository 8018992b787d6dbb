//! Coverage mode: libFuzzer steers, through our mutator and crossover.

mod compares;
mod counters;
mod steering;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;

use arbitrary::{Arbitrary, Unstructured};

use self::steering::{LibFuzzerMutate, Steering};
use crate::program::Script;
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

struct Target {
    session: Session,
    steering: Steering,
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
            steering: Steering::new(E::table(), crate::random::max_size(harness.options)?),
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
        if !target.steering.made(bytes) {
            target.open(bytes);
        }
        let finding = target.steering.run(&mut target.session);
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
        self.steering.take(bytes, script);
    }
}

/// libFuzzer's custom mutator. `lend` is its own mutator.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32, lend: LibFuzzerMutate) -> usize {
    with_target(|target| target.steering.mutate(data, size, max_size, seed, lend))
}

/// libFuzzer's custom crossover.
pub fn cross(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    with_target(|target| target.steering.cross(first, second, out, seed))
}
