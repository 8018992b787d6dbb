//! Finds the edit of a text or a buffer that makes an operand what the code wants.

use std::ops::Range;

use super::integers::{ByteOrder, Change, Solution};
use super::log::mask;
use super::mismatch::{Integers, Mismatch, Values};
use super::sketch::key_of;
use crate::config::AblationFlag;
use crate::search::byte_strings::runs;
use crate::search::length_fields;
use crate::search::rng::Rng;
use crate::search::tuning::hints::{
    BYTES_PER_FURTHER_PLACE, LONGEST_BY_HINT, LONGEST_SCANNED, LONGEST_TOKEN, MOST_PLACES, PLACES_PER_OPERAND,
};

/// The bit in which the two cases of an ASCII letter differ.
const CASE_BIT: u8 = 0x20;

/// New bytes for an argument, and the operand that they should lead to.
pub(super) struct Edited {
    pub bytes: Vec<u8>,
    pub operand: u64,
}

/// Collects the edits of one argument.
pub(super) struct Editor<'a> {
    pub input: &'a [u8],
    /// Whether the argument is a string.
    pub is_text: bool,
    pub rng: &'a mut Rng,
    pub edits: Vec<Edited>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Editor<'_> {
    /// Replaces the operand that was seen, wherever it stands in the input and however it is written there.
    pub fn replace(&mut self, mismatch: &Mismatch) {
        match &mismatch.values {
            Values::Bytes { seen, wanted } => {
                for at in self.places(seen) {
                    self.splice(at..at + seen.len(), wanted, key_of(wanted));
                }
            }
            Values::Integers(integers) => {
                self.replace_binary(integers);
                self.replace_character(integers);
                self.replace_numeral(integers);
                self.change_length(integers, mismatch.is_constant);
            }
        }
    }

    fn splice(&mut self, range: Range<usize>, with: &[u8], operand: u64) {
        let bytes = [&self.input[..range.start], with, &self.input[range.end..]].concat();
        self.edits.push(Edited { bytes, operand });
    }

    /// A few of the places where `part` stands. If it stands nowhere, the code may have changed its case.
    fn places(&mut self, part: &[u8]) -> Vec<usize> {
        let Some(first) = part.first() else { return Vec::new() };
        let mut exact = Vec::new();
        let mut in_other_case = Vec::new();
        // An iterator's code would be instrumented, which makes this loop much slower.
        let mut at = 0;
        while at + part.len() <= self.input.len() {
            if self.input[at] | CASE_BIT == first | CASE_BIT {
                let candidate = &self.input[at..at + part.len()];
                if candidate == part {
                    exact.push(at);
                } else if exact.is_empty() && candidate.eq_ignore_ascii_case(part) {
                    in_other_case.push(at);
                }
            }
            at += 1;
        }
        self.a_few(if exact.is_empty() { in_other_case } else { exact })
    }

    /// The first of `places`, the last, and others at random.
    fn a_few<T>(&mut self, mut places: Vec<T>) -> Vec<T> {
        let count = (PLACES_PER_OPERAND + self.input.len() / BYTES_PER_FURTHER_PLACE).min(MOST_PLACES);
        if places.len() > count {
            let last = places.len() - 1;
            for kept in 1..count - 1 {
                places.swap(kept, self.rng.between(kept, last - 1));
            }
            places.swap(count - 1, last);
            places.truncate(count);
        }
        places
    }

    /// The operand as an integer of some width and byte order. The widest that stands in the input is the likeliest.
    fn replace_binary(&mut self, integers: &Integers) {
        let before = self.edits.len();
        for width in integers.widths() {
            let orders: &[ByteOrder] =
                if width == 1 { &[ByteOrder::Little] } else { &[ByteOrder::Little, ByteOrder::Big] };
            for order in orders {
                let written = |value| order.apply(value, width).to_le_bytes();
                let length = usize::from(width);
                for at in self.places(&written(integers.seen)[..length]) {
                    for operand in integers.targets() {
                        self.splice(at..at + length, &written(operand)[..length], operand);
                    }
                }
            }
            if self.edits.len() > before && integers.seen > 0 {
                return;
            }
        }
    }

    /// The operand as a `char` that takes several bytes in UTF-8, or that is to become one.
    fn replace_character(&mut self, integers: &Integers) {
        let character = |code: u64| char::from_u32(code.try_into().ok()?);
        let (Some(seen), Some(wanted)) = (character(integers.seen), character(integers.wanted)) else {
            return;
        };
        if integers.width != 4 || (seen.is_ascii() && wanted.is_ascii()) {
            return;
        }
        for at in self.places(seen.to_string().as_bytes()) {
            for target in integers.targets().filter_map(character) {
                self.splice(at..at + seen.len_utf8(), target.to_string().as_bytes(), target.into());
            }
        }
    }

    /// The operand in decimal or in hex.
    fn replace_numeral(&mut self, integers: &Integers) {
        let mut whole = numerals(self.input);
        whole.retain(|numeral| {
            numeral.value == integers.seen.into()
                || numeral.value == integers.signed(integers.seen).unsigned_abs().into()
        });
        for numeral in self.a_few(whole.clone()) {
            for operand in integers.targets() {
                self.write_numeral(&numeral, Solution { field: operand.into(), operand });
                if integers.signed(operand) < 0 {
                    self.write_numeral(
                        &numeral,
                        Solution { field: integers.signed(operand).into(), operand },
                    );
                }
            }
        }
        if !whole.is_empty() || integers.seen == 0 {
            return;
        }
        // The operand may be a field of fixed width in a longer numeral, as the month is in 20380119.
        let writers: [fn(u64) -> String; 2] = [|value| format!("{value}"), |value| format!("{value:x}")];
        for write in writers {
            let seen = write(integers.seen);
            if seen.len() == 1 && !integers.may_be_ordered {
                continue;
            }
            for at in self.places(seen.as_bytes()) {
                let end = at + seen.len();
                let is_in_numeral =
                    |position: usize| self.input.get(position).is_some_and(u8::is_ascii_hexdigit);
                if seen.len() > 1 || is_in_numeral(at.wrapping_sub(1)) || is_in_numeral(end) {
                    let wanted = format!("{:0>1$}", write(integers.wanted), seen.len());
                    self.splice(end.saturating_sub(wanted.len())..end, wanted.as_bytes(), integers.wanted);
                }
            }
        }
    }

    /// Puts the solution in the place of `numeral`, padded to the same width and also without padding.
    pub fn write_numeral(&mut self, numeral: &Numeral, solution: Solution) {
        let mut range = numeral.range.clone();
        let has_minus = self.input[..range.start].ends_with(b"-");
        let digits = solution.field.unsigned_abs().to_string();
        let mut sign = "";
        if solution.field < 0 && has_minus {
            range.start -= 1;
        }
        if solution.field < 0 {
            sign = "-";
        }
        let padded = format!("{sign}{digits:0>0$}", numeral.range.len());
        self.splice(range.clone(), padded.as_bytes(), solution.operand);
        if digits.len() < numeral.range.len() {
            self.splice(range, format!("{sign}{digits}").as_bytes(), solution.operand);
        }
    }

    /// The operand as a length: of the whole input, of what is left of it, or of one word in it.
    fn change_length(&mut self, integers: &Integers, is_constant: bool) {
        let length = self.input.len();
        let (seen, wanted) = (integers.seen as usize, integers.wanted as usize);
        if seen > length || wanted > LONGEST_BY_HINT {
            return;
        }
        if seen == length {
            for operand in integers.targets().filter(|&target| target <= LONGEST_BY_HINT as u64 + 1) {
                self.resize(0..length, operand as usize);
            }
        }
        if integers.width < 8 || seen == wanted || seen == length {
            return;
        }
        // Most other comparisons of two small variables are those of loop counters.
        if is_constant || wanted > seen {
            self.resize(length - seen..length, wanted);
        }
        if wanted <= LONGEST_TOKEN && (is_constant || (seen > 0 && wanted > 0)) {
            let mut words = words(self.input);
            words.retain(|word| word.len() == seen);
            for word in self.a_few(words) {
                self.resize(word, wanted);
            }
        }
    }

    /// Gives the part at `range` a new length. New bytes are random, so that a later comparison shows which it read.
    fn resize(&mut self, range: Range<usize>, length: usize) {
        let is_text = self.is_text || (!self.input.is_empty() && self.input.iter().all(u8::is_ascii_graphic));
        let mut fillers = if is_text { vec![b'a'..=b'z', b'1'..=b'9'] } else { vec![0..=u8::MAX] };
        if length <= range.len() || length > LONGEST_TOKEN {
            fillers.truncate(1);
        }
        for filler in fillers {
            let mut part = self.input[range.clone()].to_vec();
            part.resize_with(length, || {
                self.rng.between((*filler.start()).into(), (*filler.end()).into()) as u8
            });
            self.splice(range.clone(), &part, length as u64);
            self.repeat_with_length_fields();
        }
    }

    /// Adds the last edit once more, with the length fields around it adjusted, if there seem to be any.
    fn repeat_with_length_fields(&mut self) {
        let Some(Edited { bytes, operand }) = self.edits.last() else { return };
        let mut adjusted = Edited { bytes: bytes.clone(), operand: *operand };
        if !self.is_text
            && AblationFlag::LengthFields.is_on()
            && length_fields::adjust(self.input, &mut adjusted.bytes)
        {
            self.edits.push(adjusted);
        }
    }

    /// Looks for an integer in the input that changed as the operand did, when the input became `changed`.
    pub fn solve_fields(&mut self, integers: &Integers, changed: &[u8], changed_operand: u64) {
        let mut found: Vec<(Range<usize>, ByteOrder, Vec<Solution>)> = Vec::new();
        for width in [8, 4, 2, 1].into_iter().filter(|&width| width <= integers.width) {
            let length = usize::from(width);
            let places =
                (self.input.len().min(changed.len()).min(LONGEST_SCANNED) + 1).saturating_sub(length);
            for at in 0..places {
                for order in [ByteOrder::Little, ByteOrder::Big] {
                    let field = read(&self.input[at..], width, order);
                    let changed_field = read(&changed[at..], width, order);
                    if field == changed_field || (width == 1 && order == ByteOrder::Big) {
                        continue;
                    }
                    let mut solutions = Vec::new();
                    let change =
                        Change { field: field.into(), changed_field: changed_field.into(), changed_operand };
                    if !integers.solve_offset(change, &mut solutions)
                        && field ^ changed_field == integers.seen ^ changed_operand
                    {
                        let xored = |operand: u64| Solution {
                            field: (field ^ integers.seen ^ operand).into(),
                            operand,
                        };
                        solutions.extend(integers.targets().map(xored));
                    }
                    if !solutions.is_empty() {
                        found.push((at..at + length, order, solutions));
                    }
                }
            }
            if !found.is_empty() {
                break;
            }
        }
        for (range, order, solutions) in self.a_few(found) {
            let width = range.len() as u8;
            for solution in solutions {
                let written = order.apply(solution.field as u64 & mask(width), width).to_le_bytes();
                self.splice(range.clone(), &written[..range.len()], solution.operand);
            }
        }
    }
}

#[inline(always)]
fn read(bytes: &[u8], width: u8, order: ByteOrder) -> u64 {
    let mut value = 0;
    for (at, &byte) in bytes[..width.into()].iter().enumerate() {
        value |= u64::from(byte) << (8 * at);
    }
    order.apply(value, width)
}

/// What lies between the punctuation and the spaces of `input`. A word may be empty.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn words(input: &[u8]) -> Vec<Range<usize>> {
    let mut start = 0;
    let mut words = Vec::new();
    for word in input.split(|byte| byte.is_ascii_punctuation() || byte.is_ascii_whitespace()) {
        words.push(start..start + word.len());
        start += word.len() + 1;
    }
    words
}

/// A run of decimal digits.
#[derive(Clone, Debug)]
pub(super) struct Numeral {
    pub range: Range<usize>,
    pub value: i128,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn numerals(input: &[u8]) -> Vec<Numeral> {
    let numeral = |range: Range<usize>| {
        let value = str::from_utf8(&input[range.clone()]).ok()?.parse::<u64>().ok()?;
        Some(Numeral { range, value: value.into() })
    };
    runs(input, u8::is_ascii_digit).into_iter().filter_map(numeral).collect()
}
