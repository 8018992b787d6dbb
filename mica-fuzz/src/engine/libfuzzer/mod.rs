//! Coverage mode: the callbacks that libFuzzer makes, through `fuzz_target!`.

mod counters;
mod dedup;
mod dictionary;
mod driver;
mod hooks;
mod imports;
mod machine_code;
mod mask;
mod registry;
mod report;
mod target;
mod watchdog;

pub use self::driver::Admission;
#[cfg(any(test, feature = "__properties"))]
pub(crate) use self::driver::Driver;
pub(crate) use self::registry::collect;
pub use self::registry::register;

use std::cell::RefCell;

use self::driver::LibFuzzerMutate;
use self::target::Target;
use crate::config::{self, ProcessRole};
use crate::process::{Host, worker};
use crate::session::Subject;

thread_local! {
    /// libFuzzer's callbacks take no argument of ours, and the types under test need not be `Send`, so the target
    /// is found through its thread. It is never dropped, because the code under test may call `exit` while it is
    /// borrowed.
    static TARGET: RefCell<Option<&'static mut Target>> = const { RefCell::new(None) };
}

fn with_target<T>(act: impl FnOnce(&mut Target) -> T) -> T {
    TARGET.with_borrow_mut(|target| {
        act(target.as_mut().expect("libFuzzer calls a target on the thread that set it up"))
    })
}

/// Sets the target up for the harnesses of the tests that were compiled into it from `test_file`.
pub fn init_registered(test_file: &'static str) {
    start(&registry::subjects(), Some(test_file));
}

/// Sets the target up. In a worker process, it serves the request and exits instead.
pub(crate) fn start(subjects: &[Subject], test_file: Option<&'static str>) {
    if let ProcessRole::Worker { .. } = config::role() {
        for subject in subjects {
            worker::serve(subject, Host::FuzzTarget, true);
        }
        std::process::exit(0);
    }
    match Target::new(subjects, test_file) {
        Ok(target) => TARGET.set(Some(Box::leak(Box::new(target)))),
        Err(reason) => {
            eprintln!("mica: {reason}");
            std::process::exit(2)
        }
    }
}

/// Runs one input. On a difference it prints the report and aborts, and libFuzzer saves the input.
pub fn run(bytes: &[u8]) -> Admission {
    with_target(|target| target.run(bytes))
}

/// libFuzzer's custom mutator. `mutate_bytes` is its own mutator.
pub fn mutate(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    mutate_bytes: LibFuzzerMutate,
) -> usize {
    with_target(|target| target.mutate(data, size, max_size, seed, mutate_bytes))
}

/// The program that `bytes` stand for, as Rust.
pub(crate) fn show(bytes: &[u8]) -> String {
    with_target(|target| target.show(bytes))
}
