//! Coverage mode: libFuzzer steers, through our mutator and crossover.

mod compares;
mod counters;
mod identity;
mod registry;
mod scheduler;
mod target;
mod watchdog;

pub(crate) use self::registry::collect;
pub use self::registry::enlist;
pub use self::scheduler::Pace;
#[cfg(any(test, feature = "__properties"))]
pub(crate) use self::scheduler::Scheduler;

use std::cell::RefCell;

use self::scheduler::LibFuzzerMutate;
use self::target::Target;
use crate::config::{self, ProcessRole};
use crate::process::Host;
use crate::process::job;
use crate::session::Subject;

thread_local! {
    /// Never dropped: the code under test may call `exit` while it is borrowed.
    static TARGET: RefCell<Option<&'static mut Target>> = const { RefCell::new(None) };
}

fn with_target<T>(act: impl FnOnce(&mut Target) -> T) -> T {
    TARGET.with_borrow_mut(|target| {
        act(target.as_mut().expect("libFuzzer calls a target on the thread that set it up"))
    })
}

/// Sets it up for the harnesses of the tests that were compiled into it from `test_file`.
pub fn init_enlisted(test_file: &'static str) {
    start(&registry::subjects(), Some(test_file));
}

pub(crate) fn start(subjects: &[Subject], test_file: Option<&'static str>) {
    if matches!(config::role(), ProcessRole::Worker { .. }) {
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

/// The program that `bytes` stand for, as Rust.
pub(crate) fn show(bytes: &[u8]) -> String {
    with_target(|target| target.show(bytes))
}
