//! Types that are slow, or that end their process. `FAULT` says how. This is a test file, as a user writes one.

use std::hint::black_box;
use std::sync::{LazyLock, Once};
use std::thread::sleep;
use std::time::Duration;

static FAULT: LazyLock<String> = LazyLock::new(|| std::env::var("FAULT").expect("the test sets this variable"));

#[mica_fuzz::signature]
trait Gauge {
    fn new() -> Self;
    fn raise(&mut self);
    fn len(&self) -> usize;
}

struct Level<const FAULTY: bool>(usize);

fn descend(depth: u64) -> u64 {
    if black_box(true) { black_box(descend(black_box(depth + 1))) + 1 } else { depth }
}

unsafe extern "C" {
    safe fn raise(signal: i32) -> i32;
}

impl<const FAULTY: bool> Gauge for Level<FAULTY> {
    fn new() -> Self {
        Self(0)
    }

    fn raise(&mut self) {
        self.0 += 1;
        match FAULT.as_str() {
            "slow" => sleep(Duration::from_millis(40)),
            "slow on both sides" => sleep(Duration::from_millis(600)),
            _ if !FAULTY => {}
            "nearly" => {
                static ONCE: Once = Once::new();
                ONCE.call_once(|| sleep(Duration::from_millis(1700)));
            }
            "overrun" => sleep(Duration::from_millis(1900)),
            "hang" => sleep(Duration::MAX),
            "overflow" => _ = black_box(descend(0)),
            "freed" => {
                // A block of this size goes back to the system. On a test's thread it lies just below the stack.
                let address = black_box(vec![0u8; 40 << 20]).as_ptr();
                black_box(unsafe { address.read_volatile() });
            }
            "signal" => _ = raise(8),
            _ => {}
        }
    }

    fn len(&self) -> usize {
        self.0
    }
}

#[test]
fn levels_agree() {
    mica_fuzz::harness!(GaugeExpr, Level<false>, Level<true>).check();
}

#[mica_fuzz::signature]
trait Valve {
    fn open() -> u8;
    fn close() -> u8;
}

impl Valve for () {
    fn open() -> u8 {
        0
    }

    fn close() -> u8 {
        panic!("stuck")
    }
}

mod more {
    use super::*;

    #[test]
    fn valves_agree() {
        assert!(*FAULT != "fixture", "no fixture");
        if *FAULT == "stuck" {
            mica_fuzz::harness!(ValveExpr, (), ()).check();
        }
    }

    #[test]
    fn twice() -> Result<(), String> {
        mica_fuzz::harness!(GaugeExpr, Level<false>, Level<true>).check();
        if *FAULT == "second fixture" {
            return Err("no fixture".to_owned());
        }
        mica_fuzz::harness!(GaugeExpr, Level<false>, Level<true>).check();
        Ok(())
    }

    #[test]
    fn expects_a_difference() {
        if *FAULT == "expected" {
            mica_fuzz::harness!(ValveExpr, ()).run().unwrap_err();
        }
    }

    #[test]
    fn replays_a_failure() {
        let close = mica_fuzz::Program::from(ValveExpr::Close);
        mica_fuzz::harness!(ValveExpr, ()).evaluate(&close).unwrap();
    }
}
