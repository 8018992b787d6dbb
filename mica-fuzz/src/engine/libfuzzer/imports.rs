//! Takes the corpus on disk and the samples into the scheduler.
//!
//! libFuzzer runs each stored input once, and looks for a leak after any run that allocates more than it frees. That
//! takes milliseconds. So a stored input is only copied to the end of one buffer, and is run again later as a trial.

use std::collections::VecDeque;

use crate::console::warn;
use crate::engine::coverage::{Scheduler, Trial};
use crate::model::{Table, limits};
use crate::program::Script;
use crate::program::codec::{decode, has_header};
use crate::search::programs_with_sample;

/// The most bytes of stored inputs that wait. Those beyond it still run once, and are not built on.
const MOST_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(crate) struct Imports {
    /// The stored inputs that wait, one after another.
    bytes: Vec<u8>,
    /// Where each of them starts.
    starts: Vec<usize>,
    samples: Vec<Vec<u8>>,
    /// The programs of the sample that is being given to each argument.
    with_sample: VecDeque<Script>,
    has_cut_sample: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Imports {
    pub fn push_stored(&mut self, input: &[u8]) {
        if !input.is_empty() && self.bytes.len() + input.len() <= MOST_BYTES {
            self.starts.push(self.bytes.len());
            self.bytes.extend_from_slice(input);
        }
    }

    pub fn push_sample(&mut self, sample: &[u8]) {
        if sample.len() > limits::LENGTH && !std::mem::replace(&mut self.has_cut_sample, true) {
            warn(&format!(
                "a sample of {} bytes is cut to {} bytes, as is any other that long",
                sample.len(),
                limits::LENGTH
            ));
        }
        self.samples.push(sample[..sample.len().min(limits::LENGTH)].to_vec());
    }

    /// The next trial, if anything waits.
    pub fn next(&mut self, table: &Table, scheduler: &mut Scheduler, seed: u64) -> Option<Trial> {
        loop {
            if let Some(script) = self.with_sample.pop_front() {
                return Some(scheduler.import(script));
            }
            if let Some(sample) = self.samples.pop() {
                let generator = &mut scheduler.mutator.generator;
                generator.add_sample(&sample);
                self.with_sample = programs_with_sample(table, generator, &sample, seed).into();
                continue;
            }
            let input = self.bytes.split_off(self.starts.pop()?);
            if self.starts.is_empty() {
                self.bytes = Vec::new();
            }
            if has_header(&input) {
                return Some(scheduler.import(decode(table, &input)));
            }
            // libFuzzer starts an empty corpus with a newline.
            if input != b"\n" {
                // A file with no header is a sample, and it is also the program that it has always stood for.
                self.push_sample(&input);
                return Some(scheduler.explore(decode(table, &input)));
            }
        }
    }
}
