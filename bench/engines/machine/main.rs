//! One search with proptest-state-machine: `CASE SEED [PROGRAMS]`. It prints its figures on one line.

mod adapter;
#[macro_use]
#[path = "../../cases/mod.rs"]
mod cases;
#[path = "../clock.rs"]
mod clock;
#[path = "../request.rs"]
mod request;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::test_runner::{Config, RngSeed, TestRunner};
use proptest_state_machine::{ReferenceStateMachine, StateMachineTest};

use crate::adapter::Machine;
use crate::cases::transitions::Peer;
use crate::request::Request;

static PROGRAMS: AtomicUsize = AtomicUsize::new(0);

fn figures(start: f64, calls: &AtomicUsize) -> String {
    let seconds = clock::seconds() - start;
    let programs = PROGRAMS.load(Ordering::Relaxed);
    let calls = calls.load(Ordering::Relaxed);
    format!("seconds={seconds} programs={programs} calls={calls} probes=0")
}

/// Does what `prop_state_machine!` does, with counts. It ends the process at the first panic, before any unwinding.
fn search<P: Peer>(request: &Request) -> Result<(), Box<dyn Error>> {
    let config = Config {
        cases: request.programs,
        rng_seed: RngSeed::Fixed(request.seed),
        failure_persistence: None,
        ..Config::default()
    };
    let calls = Arc::new(AtomicUsize::new(0));
    let calls_for_hook = Arc::clone(&calls);
    let start = clock::seconds();
    std::panic::set_hook(Box::new(move |panic| {
        println!("found {}\n{panic}", figures(start, &calls_for_hook));
        std::process::exit(0);
    }));
    let programs = Machine::<P>::sequential_strategy(P::STEPS);
    let outcome = TestRunner::new(config.clone()).run(&programs, |((), ops, _)| {
        PROGRAMS.fetch_add(1, Ordering::Relaxed);
        Machine::<P>::test_sequential(config.clone(), (), ops, Some(Arc::clone(&calls)));
        Ok(())
    });
    outcome.map_err(|error| error.to_string())?;
    println!("passed {}", figures(start, &calls));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let request = Request::parse(&arguments)?;
    collections!(request.case, case => search::<case::peer::Pair>(&request));
    match request.case.as_str() {
        #[cfg(not(feature = "fixed"))]
        "bst" => search::<cases::planted::bst::peer::Pair>(&request),
        #[cfg(not(feature = "fixed"))]
        "set" => search::<cases::planted::set::peer::Pair>(&request),
        other => Err(format!("there is no case {other}").into()),
    }
}
