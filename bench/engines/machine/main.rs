//! One search with proptest-state-machine: `CASE SEED [PROGRAMS]`. It prints its figures on one line.

mod adapter;
#[path = "../workers/clock.rs"]
mod clock;
#[path = "../peers/mod.rs"]
mod peers;
#[path = "../workers/request.rs"]
mod request;
mod transitions;

use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::strategy::BoxedStrategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use crate::adapter::Machine;
use crate::request::Request;

/// A model and a subject, and how to draw operations for them.
pub trait Peer: Default + 'static {
    type Op: Clone + Debug;
    const APPLY: fn(&mut Self, Self::Op);
    /// The lengths of its programs.
    const STEPS: Range<usize> = 1..201;

    fn transitions() -> BoxedStrategy<Self::Op>;
}

/// What `prop_state_machine!` does, with counts. It ends the process at the first panic, before any unwinding.
fn search<P: Peer>(seed: u64, cases: u32) {
    static PROGRAMS: AtomicUsize = AtomicUsize::new(0);
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() };
    let calls = Arc::new(AtomicUsize::new(0));
    let (counted, start) = (Arc::clone(&calls), clock::seconds());
    let figures = move || {
        let (seconds, calls) = (clock::seconds() - start, counted.load(Ordering::Relaxed));
        format!("seconds={seconds} programs={} calls={calls} probes=0", PROGRAMS.load(Ordering::Relaxed))
    };
    let found = figures.clone();
    std::panic::set_hook(Box::new(move |panic| {
        println!("found {}\n{panic}", found());
        std::process::exit(0);
    }));
    let outcome =
        TestRunner::new(config.clone()).run(&Machine::<P>::sequential_strategy(P::STEPS), |((), ops, _)| {
            PROGRAMS.fetch_add(1, Ordering::Relaxed);
            Machine::<P>::test_sequential(config.clone(), (), ops, Some(Arc::clone(&calls)));
            Ok(())
        });
    match outcome {
        Ok(()) => println!("passed {}", figures()),
        Err(error) => {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Request { case, seed, programs } = Request::from_arguments()?;
    let search = match case.as_str() {
        "bst" => search::<peers::bst::Pair>,
        "circular_buffer" => search::<peers::circular_buffer::Pair>,
        "fixedbitset" => search::<peers::fixedbitset::Pair>,
        "hashlink" => search::<peers::hashlink::Pair>,
        "heapless" => search::<peers::heapless::Pair>,
        "im" => search::<peers::im::Pair>,
        "imbl" => search::<peers::imbl::Pair>,
        "num_bigint" => search::<peers::num_bigint::Pair>,
        "rangemap" => search::<peers::rangemap::Pair>,
        "roaring_advance" => search::<peers::roaring_advance::Pair>,
        "roaring_sub" => search::<peers::roaring_sub::Pair>,
        "ruint" => search::<peers::ruint::Pair>,
        "set" => search::<peers::set::Pair>,
        "slab" => search::<peers::slab::Pair>,
        "tinyvec_remove" => search::<peers::tinyvec_remove::Pair>,
        "tinyvec_resize" => search::<peers::tinyvec_resize::Pair>,
        _ => return Err(format!("there is no case {case}").into()),
    };
    search(seed, programs);
    Ok(())
}
