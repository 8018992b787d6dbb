//! Works out from the comparisons of a run what a colorized argument should have been.

use super::bytes::{from_bytes, to_bytes};
use crate::model::{Data, Shape};
use crate::search::tuning::mutation::COLORIZED_LENGTHS;

/// Numbers below this are counts and positions, which Mica itself compares all the time.
pub const COMMON_NUMBERS: u64 = 1 << 17;
/// The greatest length that is guessed for a byte string.
const LONGEST_GUESS: u64 = 256;

/// The two sides of a comparison.
pub(crate) enum Comparison {
    /// Two numbers, and their width in bytes.
    Numbers([u64; 2], usize),
    Bytes([Vec<u8>; 2]),
}

/// The values to try in place of a colorized argument.
#[derive(Default)]
pub struct Replacements {
    /// These come from comparisons with the argument itself, or with a part of it.
    pub exact: Vec<Data>,
    /// These come from comparisons with something that may have been computed from the argument.
    pub guesses: Vec<Data>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Replacements {
    pub fn find(shape: &Shape, colorized: &Data, comparisons: &[Comparison]) -> Self {
        let mut found = Self::default();
        if let Data::Int(number) = colorized {
            for comparison in comparisons {
                if let &Comparison::Numbers([left, right], width) = comparison {
                    found.add_numbers(shape, *number, left, right, width);
                    found.add_numbers(shape, *number, right, left, width);
                }
            }
        } else {
            let bytes = to_bytes(colorized);
            for comparison in comparisons {
                found.add_byte_strings(shape, &bytes, comparison);
            }
        }
        found.exact.dedup();
        found
    }

    /// Adds the numbers that would turn `seen`, one side of a comparison, into `wanted`, the other side.
    fn add_numbers(&mut self, shape: &Shape, colorized: i128, seen: u64, wanted: u64, width: usize) {
        let to_data = |number| shape.clamp(&Data::Int(number));
        let bits = 8 * width;
        let mask = u64::MAX >> (64 - bits);
        // The part that was compared may be either half of a wider number.
        for shift in [0, bits] {
            let part = (colorized >> shift) as u64 & mask;
            if part == seen && seen >= COMMON_NUMBERS {
                let other_bits = colorized & !(i128::from(mask) << shift);
                self.exact.push(to_data(other_bits | i128::from(wanted) << shift));
                return;
            }
        }
        // The code may have added something to the argument, or xored something into it.
        let unusual = COMMON_NUMBERS..mask - COMMON_NUMBERS;
        if unusual.contains(&seen) && unusual.contains(&wanted) {
            self.guesses.push(to_data(colorized.wrapping_add(i128::from(wanted) - i128::from(seen))));
            self.guesses.push(to_data(colorized ^ i128::from(seen ^ wanted)));
        }
    }

    fn add_byte_strings(&mut self, shape: &Shape, colorized: &[u8], comparison: &Comparison) {
        let [left, right] = match comparison {
            Comparison::Bytes(sides) => sides.clone(),
            Comparison::Numbers(sides, width) => {
                if let Some(length) = wanted_length(colorized.len(), *sides) {
                    let resized: Vec<u8> = colorized.iter().copied().cycle().take(length).collect();
                    self.guesses.push(from_bytes(shape, &resized));
                }
                sides.map(|side| side.to_le_bytes()[..*width].to_vec())
            }
        };
        for (seen, wanted) in [(&left, &right), (&right, &left)] {
            // A single byte would match by chance.
            if seen.len() > 1
                && let Some(at) = colorized.windows(seen.len()).position(|window| window == seen)
            {
                let replaced = [&colorized[..at], wanted, &colorized[at + seen.len()..]].concat();
                self.exact.push(from_bytes(shape, &replaced));
            }
        }
    }
}

/// What `length` was compared with, if it is one of `sides` and is too unusual to be there by chance.
fn wanted_length(length: usize, [left, right]: [u64; 2]) -> Option<usize> {
    if length < *COLORIZED_LENGTHS.start() {
        return None;
    }
    let wanted = if left == length as u64 {
        right
    } else if right == length as u64 {
        left
    } else {
        return None;
    };
    (1..=LONGEST_GUESS).contains(&wanted).then_some(wanted as usize)
}
