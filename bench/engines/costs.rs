//! Mica's time and memory: `PROGRAM CALLS` for one long program, or `long-run SECONDS` for one long search.
//!
//! Counting allocations slows them, so this is a binary of its own.

mod clock;

use std::collections::VecDeque;
use std::error::Error;
use std::time::Duration;

use cpu_time::ProcessTime;
use mica_fuzz::{Harness, Program, Signature, harness};
use peak_alloc::PeakAlloc;
use signatures::set::{Model, SetExpr, Subject};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[mica_fuzz::signature]
trait Stack {
    fn empty() -> Self;
    fn add(&mut self, item: i32);
    fn to_vec(&self) -> Vec<i32>;
}

impl<T: Default + Extend<i32>> Stack for T
where
    for<'a> &'a T: IntoIterator<Item = &'a i32>,
{
    fn empty() -> Self {
        Self::default()
    }
    fn add(&mut self, item: i32) {
        self.extend([item]);
    }
    fn to_vec(&self) -> Vec<i32> {
        self.into_iter().copied().collect()
    }
}

/// The bytes of a constructor and then `calls` additions of 0, 1, 2 and so on, as docs/format.md lays them out.
///
/// `sample` is the same with one addition. It supplies the header, the constructor and the method's tag.
fn lengthened(sample: &[u8], calls: u32, looped: bool) -> Vec<u8> {
    const STEP_COUNT: usize = 11;
    // Each step has a tag and a fingerprint, then the length of the rest.
    const NAME: usize = 6;
    let first = STEP_COUNT + 2;
    let second = first + NAME + 1 + usize::from(sample[first + NAME]);
    let receiver = [0; 3];
    let payloads: Vec<_> = if looped {
        let (turns, stride) = (&calls.to_le_bytes()[..3], [0xfe, 0, 0, 0, 0, 1, 0, 0, 0]);
        vec![[&[0xf0, 0xff], turns, &receiver, &stride].concat()]
    } else {
        (0..calls).map(|item| [&[0][..], &receiver, &[0], &item.to_le_bytes()].concat()).collect()
    };
    let mut bytes = sample[..second].to_vec();
    bytes[STEP_COUNT..first].copy_from_slice(&(1 + payloads.len() as u16).to_le_bytes());
    for payload in payloads {
        bytes.extend([&sample[second..second + NAME], &[payload.len() as u8], &payload].concat());
    }
    bytes
}

fn one_program<E: Signature>(
    harness: Harness<E>,
    sample: E,
    calls: u32,
    looped: bool,
) -> Result<(), Box<dyn Error>> {
    const REPEATS: u32 = 20;
    let bytes = lengthened(&Program::from(sample).to_bytes(), calls, looped);
    let run = || harness.evaluate(&Program::from_bytes(&bytes));
    let made = run()?.calls();
    if made != u64::from(calls) + 1 {
        return Err(format!("the program made {made} calls, and not 1 + {calls}").into());
    }
    HEAP.reset_peak_usage();
    let (before, start) = (HEAP.current_usage(), clock::seconds());
    (0..REPEATS).try_for_each(|_| run().map(drop))?;
    let (seconds, heap) = ((clock::seconds() - start) / f64::from(REPEATS), HEAP.peak_usage() - before);
    println!("seconds={seconds} heap={heap}");
    Ok(())
}

/// Prints a line after each tenth of the time, and ends the process after the last.
fn sample_memory(seconds: u32) {
    let start = ProcessTime::now();
    for tenth in 1..=10 {
        let due = f64::from(seconds) * f64::from(tenth) / 10.0;
        while start.elapsed().as_secs_f64() < due {
            std::thread::sleep(Duration::from_millis(50));
        }
        let resident = memory_stats::memory_stats().expect("the system gives no memory figures").physical_mem;
        println!("seconds={due} heap={} resident={resident}", HEAP.peak_usage());
        HEAP.reset_peak_usage();
    }
    std::process::exit(0);
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [what, amount] = &arguments[..] else {
        return Err("expected PROGRAM CALLS or long-run SECONDS".into());
    };
    let (amount, looped) = (amount.parse()?, what.ends_with("-loop"));
    let set = harness!(SetExpr, Model, Subject);
    match what.as_str() {
        "set-steps" | "set-loop" => {
            one_program(set, SetExpr::Insert(Box::new(SetExpr::Default), 0), amount, looped)
        }
        "stack-steps" | "stack-loop" => {
            let sample = StackExpr::Add(Box::new(StackExpr::Empty), 0);
            one_program(harness!(StackExpr, Vec<i32>, VecDeque<i32>), sample, amount, looped)
        }
        "long-run" => {
            std::thread::spawn(move || sample_memory(amount));
            set.seed(1).cases(u32::MAX).run()?;
            Err("the search ended before the time was up".into())
        }
        _ => Err(format!("there is no program {what}").into()),
    }
}
