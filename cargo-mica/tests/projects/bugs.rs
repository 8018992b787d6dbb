//! A stack with planted bugs. `FAULT` picks some, and without it the stack is sound.
#![allow(clippy::len_without_is_empty)]

use std::hint::black_box;
use std::sync::Once;
use std::thread::sleep;
use std::time::Duration;

mod support;
use support::planted;

#[mica_fuzz::signature]
trait Stack {
    fn new() -> Self;
    fn push(&mut self, value: u64);
    fn pop(&mut self) -> Option<u64>;
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl Stack for Vec<u64> {}

struct Pile(Vec<u64>);

/// Random mode never draws it. libFuzzer sees it compared.
const KEY: u64 = 0x5eed_c0de_f00d_ba11;

#[allow(unexpected_cfgs)]
fn is_fuzz_build() -> bool {
    cfg!(fuzzing)
}

fn descend(depth: u64) -> u64 {
    if black_box(true) { black_box(descend(black_box(depth + 1))) + 1 } else { depth }
}

impl Stack for Pile {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn push(&mut self, value: u64) {
        if value == KEY && planted("constant") {
            return;
        }
        assert!(self.0.len() < 3 || !planted("panic"), "the pile is full");
        if self.0.len() == 2 && planted("abort") {
            std::process::abort();
        }
        self.0.push(value);
    }

    fn pop(&mut self) -> Option<u64> {
        while self.0.last() == Some(&KEY) && planted("hang") || self.0.len() == 2 && planted("stall") {
            sleep(Duration::from_millis(10));
        }
        if self.0.len() == 2 && planted("sluggish") {
            static ONCE: Once = Once::new();
            ONCE.call_once(|| sleep(Duration::from_secs(4)));
        }
        if self.0.last() == Some(&KEY) && planted("overflow") {
            descend(0);
        }
        let mut hoard = Vec::new();
        while self.0.len() == 2 && planted("memory") {
            hoard.push(black_box(vec![1u8; 8 << 20]));
        }
        // Any corpus that covers this method shows this bug, whatever its values are.
        if !self.0.is_empty() && planted("forgetful") {
            return None;
        }
        let is_misordered = planted("order") || is_fuzz_build() && planted("only_when_fuzzing");
        if self.0.len() == 2 && is_misordered { Some(self.0.remove(0)) } else { self.0.pop() }
    }

    fn len(&self) -> usize {
        if self.0.len() == 2 && planted("probe") {
            descend(0);
        }
        self.0.len()
    }
}

#[mica_fuzz::signature]
trait Counter {
    fn zero() -> Self;
    fn add(&mut self, amount: u8);
    fn get(&self) -> u64;
}

struct Count<const BUGGY: bool>(u64);

impl<const BUGGY: bool> Counter for Count<BUGGY> {
    fn zero() -> Self {
        Self(0)
    }

    fn add(&mut self, amount: u8) {
        assert!(!planted("jammed"));
        self.0 += u64::from(amount) + u64::from(BUGGY && amount > 100 && planted("counter"));
    }

    fn get(&self) -> u64 {
        self.0
    }
}

#[test]
fn stacks_agree() {
    mica_fuzz::harness!(StackExpr, Vec<u64>, Pile).max_size(200).check();
}

#[test]
fn a_bystander() {
    assert_eq!(Pile::new().len(), 0);
}

#[cfg(test)]
mod counters {
    use crate::{Count, Counter, CounterExpr};

    #[test]
    fn agree() {
        type Sound = Count<false>;
        assert_eq!(Sound::zero().get(), 0);
        mica_fuzz::harness!(CounterExpr, Sound, Count<true>).max_size(200).check();
    }
}
