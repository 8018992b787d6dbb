//! Mica's time and memory: `PROGRAM CALLS` for one long program, or `long-run SECONDS` for one long search.
//!
//! Counting allocations slows them, so this is a binary of its own.

#[path = "../cases/mod.rs"]
mod cases;
mod clock;

use std::collections::VecDeque;
use std::error::Error;
use std::time::Duration;

use cpu_time::ProcessTime;
use mica_fuzz::{Harness, Program, Signature, harness};
use peak_alloc::PeakAlloc;

use crate::cases::planted::set::mica::{Model, SetExpr, Subject};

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

/// How a program makes its calls.
#[derive(Clone, Copy)]
enum Layout {
    SingleSteps,
    OneLoop,
}

/// The payload of each step that adds 0, 1, 2 and so on, as docs/format.md lays it out.
fn payloads(calls: u32, layout: Layout) -> Vec<Vec<u8>> {
    const RECEIVER: &[u8] = &[0; 3];
    const LOOP: &[u8] = &[0xf0, 0xff];
    const STRIDE_FROM_0_BY_1: &[u8] = &[0xfe, 0, 0, 0, 0, 1, 0, 0, 0];
    const ONCE: &[u8] = &[0];
    const LITERAL: &[u8] = &[0];
    match layout {
        Layout::OneLoop => {
            let iterations = &calls.to_le_bytes()[..3];
            vec![[LOOP, iterations, RECEIVER, STRIDE_FROM_0_BY_1].concat()]
        }
        Layout::SingleSteps => {
            (0..calls).map(|item| [ONCE, RECEIVER, LITERAL, &item.to_le_bytes()].concat()).collect()
        }
    }
}

/// The bytes of a constructor and then `calls` additions.
///
/// `sample` is such a program with one addition. It supplies the header, the constructor and the method's tag.
fn lengthened(sample: &[u8], calls: u32, layout: Layout) -> Vec<u8> {
    const STEP_COUNT_OFFSET: usize = 11;
    // Each step starts with a tag and a fingerprint, and then gives the length of its payload.
    const NAME_LEN: usize = 6;
    let constructor = STEP_COUNT_OFFSET + 2;
    let addition = constructor + NAME_LEN + 1 + usize::from(sample[constructor + NAME_LEN]);
    let payloads = payloads(calls, layout);
    let steps = 1 + payloads.len() as u16;
    let mut bytes = sample[..addition].to_vec();
    bytes[STEP_COUNT_OFFSET..constructor].copy_from_slice(&steps.to_le_bytes());
    for payload in payloads {
        bytes.extend(&sample[addition..addition + NAME_LEN]);
        bytes.push(payload.len() as u8);
        bytes.extend(payload);
    }
    bytes
}

fn one_program<E: Signature>(
    harness: Harness<E>,
    sample: E,
    calls: u32,
    layout: Layout,
) -> Result<(), Box<dyn Error>> {
    const REPEATS: u32 = 20;
    let bytes = lengthened(&Program::from(sample).to_bytes(), calls, layout);
    let run = || harness.evaluate(&Program::from_bytes(&bytes));
    let made = run()?.calls();
    if made != u64::from(calls) + 1 {
        return Err(format!("the program made {made} calls, and not 1 + {calls}").into());
    }
    HEAP.reset_peak_usage();
    let heap_before = HEAP.current_usage();
    let start = clock::seconds();
    for _ in 0..REPEATS {
        run()?;
    }
    let seconds = (clock::seconds() - start) / f64::from(REPEATS);
    let heap = HEAP.peak_usage() - heap_before;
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
    let amount = amount.parse()?;
    let layout = if what.ends_with("-loop") { Layout::OneLoop } else { Layout::SingleSteps };
    let set = harness!(SetExpr, Model, Subject);
    match what.as_str() {
        "set-steps" | "set-loop" => {
            one_program(set, SetExpr::Insert(Box::new(SetExpr::Default), 0), amount, layout)
        }
        "stack-steps" | "stack-loop" => {
            let sample = StackExpr::Add(Box::new(StackExpr::Empty), 0);
            one_program(harness!(StackExpr, Vec<i32>, VecDeque<i32>), sample, amount, layout)
        }
        "long-run" => {
            std::thread::spawn(move || sample_memory(amount));
            set.seed(1).cases(u32::MAX).run()?;
            Err("the search ended before the time was up".into())
        }
        _ => Err(format!("there is no program {what}").into()),
    }
}
