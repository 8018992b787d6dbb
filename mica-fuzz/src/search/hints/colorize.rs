//! Colorization, as in Redqueen: makes as many bytes of an argument random as it can while the run takes the same path.
//!
//! An operand of one byte stands in many places in `aaaaaaaa`, and in one place in `qxbfkrdw`.

use std::collections::VecDeque;
use std::ops::Range;

use crate::search::rng::Rng;
use crate::search::tuning::hints::COLORIZATION_RUNS;

pub(super) struct Colorization {
    /// The argument, with the ranges made random that did not change the path.
    pub bytes: Vec<u8>,
    is_text: bool,
    /// The ranges that are yet to be tried, longest first.
    ranges: VecDeque<Range<usize>>,
    runs_left: usize,
    /// The attempt that is running: its range, and the bytes with that range made random.
    attempt: Option<(Range<usize>, Vec<u8>)>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Colorization {
    pub fn new(bytes: Vec<u8>, is_text: bool) -> Self {
        let mut ranges = VecDeque::new();
        if !bytes.is_empty() {
            ranges.push_back(0..bytes.len());
        }
        Self { bytes, is_text, ranges, runs_left: COLORIZATION_RUNS, attempt: None }
    }

    /// The next bytes to run, unless colorization has ended.
    pub fn next(&mut self, rng: &mut Rng) -> Option<Vec<u8>> {
        self.runs_left = self.runs_left.checked_sub(1)?;
        let range = self.ranges.pop_front()?;
        let mut bytes = self.bytes.clone();
        for byte in &mut bytes[range.clone()] {
            *byte = another_of_its_class(*byte, self.is_text, rng);
        }
        self.attempt = Some((range, bytes.clone()));
        Some(bytes)
    }

    /// Takes the outcome of running the last bytes.
    pub fn report(&mut self, same_path: bool) {
        let Some((range, bytes)) = self.attempt.take() else { return };
        if same_path {
            self.bytes = bytes;
        } else if range.len() > 1 {
            let middle = range.start + range.len() / 2;
            self.ranges.extend([middle..range.end, range.start..middle]);
        }
    }
}

/// A digit stays a digit and a letter a letter, since a parser treats those alike. Other characters of a text stay.
#[inline(always)]
fn another_of_its_class(byte: u8, is_text: bool, rng: &mut Rng) -> u8 {
    let mut another =
        |first: u8, count: u8| first + (byte - first + 1 + rng.below(usize::from(count) - 1) as u8) % count;
    match byte {
        b'0'..=b'9' => another(b'0', 10),
        b'a'..=b'z' => another(b'a', 26),
        b'A'..=b'Z' => another(b'A', 26),
        _ if is_text => byte,
        _ => byte ^ rng.between(1, 255) as u8,
    }
}
