//! Coverage mode: libFuzzer steers, through our mutator and crossover.

mod compares;
mod counters;
mod enlisted;
mod guard;
mod identity;
mod progress;
mod steering;
mod target;

pub use self::enlisted::enlist;
pub(crate) use self::enlisted::{collect, is_collecting};
pub use self::steering::Pace;
#[cfg(any(test, feature = "__properties"))]
pub(crate) use self::steering::Steering;

use std::cell::RefCell;
use std::fmt;

use arbitrary::{Arbitrary, Unstructured};

use self::steering::LibFuzzerMutate;
use self::target::Target;
use crate::fatal::Host;
use crate::harness::Subject;
use crate::{Harness, Signature, job};

/// A whole libFuzzer target: the decoder, the oracle, a structural mutator and the report.
///
/// Its arguments are those of [`harness!`](crate::harness!). The crate needs `libfuzzer-sys` 0.4.9 or later.
/// A finding prints the shrunk program and leaves an ordinary artifact. So does a stack overflow, an abort,
/// or a program that runs for 10 seconds; libFuzzer's `-timeout` sets another limit.
///
/// ```no_run,standalone_crate
/// #![no_main]
/// # use std::collections::{BTreeSet, HashSet};
/// # #[mica_fuzz::signature] trait Set { fn new() -> Self; fn insert(&mut self, value: i32) -> bool; }
/// # #[mica_fuzz::forward] impl Set for BTreeSet<i32> {}
/// # #[mica_fuzz::forward] impl Set for HashSet<i32> {}
/// mica_fuzz::fuzz_target!(SetExpr, BTreeSet<i32>, HashSet<i32>);
/// # fn main() {}
/// ```
///
/// Or write `fuzz_target!(tests = "../tests/sets.rs")`, with the path from the fuzz crate's folder, as
/// `cargo mica init` does. That file is compiled into the target, which fuzzes each harness that its tests check.
#[macro_export]
macro_rules! fuzz_target {
    (tests = $path:literal $(,)?) => {
        $crate::__private::__include_tests!($path);
        $crate::__fuzz_target!($crate::__private::coverage::init_enlisted($path));
    };
    ($expr:ty, $($types:ty),+ $(,)?) => {
        $crate::__fuzz_target!($crate::__private::coverage::init($crate::harness!($expr, $($types),+)));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __fuzz_target {
    ($init:expr) => {
        const _: () = {
            ::libfuzzer_sys::fuzz_target!(
                init: $init,
                |input: $crate::__private::coverage::Input<'_>| -> ::libfuzzer_sys::Corpus {
                    match $crate::__private::coverage::run(input.bytes) {
                        $crate::__private::coverage::Pace::InTime => ::libfuzzer_sys::Corpus::Keep,
                        $crate::__private::coverage::Pace::Late => ::libfuzzer_sys::Corpus::Reject,
                    }
                }
            );
            ::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
                $crate::__private::coverage::mutate(
                    data,
                    size,
                    max_size,
                    seed,
                    ::libfuzzer_sys::fuzzer_mutate,
                )
            });
            ::libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
                $crate::__private::coverage::cross(first, second, out, seed)
            });
        };
    };
}

/// The bytes of an input. `cargo fuzz fmt` prints its `Debug`, which is the program.
pub struct Input<'a> {
    /// All of them.
    pub bytes: &'a [u8],
}

impl<'a> Arbitrary<'a> for Input<'a> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        Ok(Self { bytes: input.bytes(input.len())? })
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&with_target(|target| target.show(self.bytes)))
    }
}

thread_local! {
    /// Never dropped: the code under test may call `exit` while it is borrowed.
    static TARGET: RefCell<Option<&'static mut Target>> = const { RefCell::new(None) };
}

fn with_target<T>(act: impl FnOnce(&mut Target) -> T) -> T {
    TARGET.with_borrow_mut(|target| {
        act(target.as_mut().expect("libFuzzer calls a target on the thread that set it up"))
    })
}

/// Sets the target up for one harness, after libfuzzer-sys has installed its panic hook.
pub fn init<E: Signature>(harness: Harness<E>) {
    start(&[harness.subject], None);
}

/// Sets it up for the harnesses of the tests that were compiled into it from `test_file`.
pub fn init_enlisted(test_file: &'static str) {
    start(&enlisted::subjects(), Some(test_file));
}

fn start(subjects: &[Subject], test_file: Option<&'static str>) {
    if job::is_requested() {
        subjects.iter().for_each(|subject| job::serve(subject, Host::FuzzTarget, true));
        std::process::exit(0);
    }
    let target = Target::new(subjects, test_file).unwrap_or_else(|reason| {
        eprintln!("mica: {reason}");
        std::process::exit(2)
    });
    TARGET.set(Some(Box::leak(Box::new(target))));
}

/// Runs one input. On a difference it prints the report and aborts, and libFuzzer saves the input.
pub fn run(bytes: &[u8]) -> Pace {
    with_target(|target| target.run(bytes))
}

/// libFuzzer's custom mutator. `lend` is its own mutator.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32, lend: LibFuzzerMutate) -> usize {
    with_target(|target| {
        target.exit_if_dismissed();
        // Only `-minimize_crash` asks for less than it gives.
        if max_size < size
            && let Some(small) = target.shrink_once(&data[..size]).filter(|small| small.len() <= max_size)
        {
            data[..small.len()].copy_from_slice(&small);
            return small.len();
        }
        let (steering, fresh) = target.steering_for(&data[..size], seed, max_size >= size);
        steering.mutate(data, if fresh { 0 } else { size }, max_size, seed, lend)
    })
}

/// libFuzzer's custom crossover.
pub fn cross(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    with_target(|target| target.steering_for(first, seed, false).0.cross(first, second, out, seed))
}
