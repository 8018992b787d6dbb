//! `.time_limit(..)`. A slow machine fails none of these: a call sleeps past the limit, and later calls are counted.

use std::cell::Cell;
use std::thread::sleep;
use std::time::Duration;

use mica_fuzz::harness;

const LIMIT: Duration = Duration::from_millis(200);

#[mica_fuzz::signature]
trait Log: Default {
    fn append(&mut self, byte: u8) -> usize;
}

impl Log for usize {
    fn append(&mut self, _: u8) -> usize {
        *self += 1;
        *self
    }
}

thread_local! {
    static CALLS: Cell<u32> = const { Cell::new(0) };
    static WRONG_RESULTS: Cell<u32> = const { Cell::new(0) };
}

/// Every call of it outlasts the limit.
#[derive(Default)]
struct Slow(usize);

impl Log for Slow {
    fn append(&mut self, byte: u8) -> usize {
        CALLS.set(CALLS.get() + 1);
        sleep(LIMIT);
        self.0.append(byte)
    }
}

/// It miscounts its third byte, and then takes half the limit.
#[derive(Default)]
struct SlowToFail(usize);

impl Log for SlowToFail {
    fn append(&mut self, byte: u8) -> usize {
        if self.0.append(byte) != 3 {
            return self.0;
        }
        WRONG_RESULTS.set(WRONG_RESULTS.get() + 1);
        sleep(LIMIT / 2);
        0
    }
}

#[test]
fn a_program_makes_no_call_after_the_limit() {
    let stats = harness!(LogExpr, usize, Slow).seed(1).time_limit(LIMIT).run().unwrap();
    assert!(CALLS.get() <= 1, "{} calls in {stats:?}", CALLS.get());
}

#[test]
fn with_no_number_of_cases_the_search_uses_all_of_the_time() {
    let start = std::time::Instant::now();
    harness!(LogExpr, usize, usize).seed(1).max_size(1).time_limit(LIMIT).run().unwrap();
    assert!(start.elapsed() >= LIMIT);
}

#[test]
fn the_cases_or_the_time_may_come_first() {
    let harness = harness!(LogExpr, usize, usize).seed(1).cases(20);
    assert_eq!(harness.time_limit(Duration::MAX).run().unwrap(), harness.run().unwrap());

    let stats = harness.time_limit(Duration::ZERO).run().unwrap();
    let warning = "the time limit ended the search after 0 of 20 programs";
    assert!(stats.warnings().iter().any(|own| own == warning), "{stats:?}");
}

#[test]
fn shrinking_stops_at_the_limit_with_a_program_that_fails() {
    let harness = harness!(LogExpr, usize, SlowToFail).seed(1);
    let failure = harness.time_limit(LIMIT).run().unwrap_err();
    assert!(failure.to_string().contains("Shrinking stopped at the time limit."), "{failure}");
    assert!(WRONG_RESULTS.get() <= 8, "the failure was run {} times", WRONG_RESULTS.get());
    assert!(harness.time_limit(Duration::ZERO).replay(failure.bytes()).is_err());
}
