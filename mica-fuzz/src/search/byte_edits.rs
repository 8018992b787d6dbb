//! Edits a text or a buffer as a byte fuzzer would.

use std::ops::Range;

use crate::search::byte_strings::runs;
use crate::search::rng::Rng;
use crate::search::tuning::literals::{self as tuning, ByteEdit};

/// libFuzzer's own mutator. Given a buffer and the length of what is in it, it returns the new length.
pub type ByteMutator<'a> = &'a mut dyn FnMut(&mut [u8], usize) -> usize;

/// A bounded set of byte strings. When it is full, a new one takes the place of an old one.
pub struct Pool {
    strings: Vec<Vec<u8>>,
    capacity: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Pool {
    pub fn new(capacity: usize) -> Self {
        Self { strings: Vec::new(), capacity }
    }

    pub fn add(&mut self, string: &[u8], rng: &mut Rng) {
        if string.is_empty() || self.strings.iter().any(|known| known == string) {
            return;
        }
        if self.strings.len() == self.capacity {
            self.strings.swap_remove(rng.below(self.capacity));
        }
        self.strings.push(string.to_vec());
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.strings.is_empty()
    }

    #[inline(always)]
    pub fn choose(&self, rng: &mut Rng) -> Option<&[u8]> {
        rng.choose(&self.strings).map(Vec::as_slice)
    }
}

/// A byte string that is being edited.
pub struct Buffer<'a> {
    pub bytes: Vec<u8>,
    /// In a text, an edit keeps the characters whole.
    pub is_text: bool,
    pub rng: &'a mut Rng,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Buffer<'_> {
    /// Makes an edit that needs nothing but `source`: a token, another argument, or drawn bytes.
    pub fn edit(&mut self, edit: ByteEdit, source: &[u8]) {
        match edit {
            ByteEdit::Token => self.put_token(source),
            ByteEdit::Graft => {
                let word = self.word();
                self.replace(word, source);
            }
            ByteEdit::Piece if self.rng.percent(tuning::WHOLE_PIECE) => self.put_token(source),
            ByteEdit::Piece | ByteEdit::Drawn => {
                let piece = part_of(source, self.is_text, self.rng);
                self.put_token(&source[piece]);
            }
            ByteEdit::Join => self.bytes.extend_from_slice(source),
            ByteEdit::Splice => {
                let end = self.position();
                // In a format of fixed fields, the same offset is the same field.
                let from = if self.rng.percent(50) {
                    end.min(source.len())
                } else {
                    self.rng.between(0, source.len())
                };
                let from = boundary(source, self.is_text, from);
                self.replace(end..self.bytes.len(), &source[from..]);
            }
            ByteEdit::Numeral => self.change_numeral(),
            ByteEdit::Repeat => self.repeat_part(),
            ByteEdit::Character | ByteEdit::LibFuzzer => self.change_character(),
        }
    }

    pub fn edit_with_libfuzzer(&mut self, byte_mutator: ByteMutator<'_>) {
        let length = self.bytes.len();
        self.bytes.resize(length + tuning::ROOM_TO_GROW, 0);
        let new_length = byte_mutator(&mut self.bytes, length);
        self.bytes.truncate(new_length);
    }

    fn position(&mut self) -> usize {
        boundary(&self.bytes, self.is_text, self.rng.between(0, self.bytes.len()))
    }

    /// A run of letters and digits. If there is none, it is an empty range.
    fn word(&mut self) -> Range<usize> {
        let at = self.position();
        self.rng.choose(&runs(&self.bytes, u8::is_ascii_alphanumeric)).cloned().unwrap_or(at..at)
    }

    fn replace(&mut self, range: Range<usize>, with: &[u8]) {
        self.bytes.splice(range, with.iter().copied());
    }

    /// Inserts `token` anywhere or at the end, or writes it over as many bytes, or over a word.
    fn put_token(&mut self, token: &[u8]) {
        let at = self.position();
        let end = self.bytes.len();
        let range = match self.rng.below(4) {
            0 => at..at,
            1 => end..end,
            2 => at..boundary(&self.bytes, self.is_text, end.min(at + token.len())).max(at),
            _ => self.word(),
        };
        self.replace(range, token);
    }

    fn change_numeral(&mut self) {
        let at = self.position();
        let digits = if self.rng.percent(tuning::WORD_TO_NUMERAL) {
            self.word()
        } else {
            self.rng.choose(&runs(&self.bytes, u8::is_ascii_digit)).cloned().unwrap_or(at..at)
        };
        let old: u128 =
            str::from_utf8(&self.bytes[digits.clone()]).ok().and_then(|text| text.parse().ok()).unwrap_or(0);
        let width = digits.len();
        let new = match self.rng.below(6) {
            0 => return self.change_sign(digits.start),
            1 => format!("{:0width$}", old.wrapping_add_signed(self.rng.pick(&[1, -1]))),
            2 => ((1u128 << self.rng.pick(&[7, 8, 15, 16, 31, 32, 63, 64])) - self.rng.below(2) as u128)
                .to_string(),
            3 => self.rng.pick(&["0", "9"]).repeat(width.max(1)),
            _ => format!("{:0>width$}", self.rng.pick(&tuning::NUMERALS)),
        };
        self.replace(digits, new.as_bytes());
    }

    /// Swaps the sign before the digits at `at`, or gives them one.
    fn change_sign(&mut self, at: usize) {
        match self.bytes[..at].last_mut() {
            Some(sign @ b'+') => *sign = b'-',
            Some(sign @ b'-') => *sign = b'+',
            _ => self.bytes.insert(at, b'-'),
        }
    }

    /// Picks a part and a part of that. What lies before the inner part and what lies after it are both repeated,
    /// so `[1]` may become `[[[1]]]`, and `a,b` may become `a,a,a,b`.
    fn repeat_part(&mut self) {
        let mut cuts = [0; 4].map(|_| self.position());
        if self.rng.percent(50) {
            cuts[..2].copy_from_slice(&[0, self.bytes.len()]);
        }
        cuts.sort_unstable();
        if self.rng.percent(50) {
            // As much lies after the inner part as before it, as with brackets.
            cuts[2] = boundary(&self.bytes, self.is_text, cuts[3] - (cuts[1] - cuts[0])).max(cuts[1]);
        }
        let [start, inner_start, inner_end, end] = cuts;
        let times = 2 + self.rng.mostly_below(tuning::REPEATS);
        let times = times.min(tuning::LONGEST_EDITED / (end - start).max(1)).max(1);
        let mut repeated = self.bytes[start..inner_start].repeat(times);
        repeated.extend_from_slice(&self.bytes[inner_start..inner_end]);
        repeated.extend(self.bytes[inner_end..end].repeat(times));
        self.replace(start..end, &repeated);
    }

    fn change_character(&mut self) {
        let start = self.position();
        let mut end = self.bytes.len().min(start + 1);
        while self.is_text && self.bytes.get(end).is_some_and(|&byte| is_continuation(byte)) {
            end += 1;
        }
        let printable = [self.rng.between(0x20, 0x7e) as u8];
        match self.rng.below(3) {
            0 => self.replace(start..end, &[]),
            1 => self.replace(start..end, &printable),
            _ => self.replace(start..start, &printable),
        }
    }
}

/// A short run of `bytes`, now and then a long one.
#[inline(always)]
fn part_of(bytes: &[u8], is_text: bool, rng: &mut Rng) -> Range<usize> {
    let length = 1 + rng.mostly_below(tuning::PIECE_LENGTH);
    let start = rng.between(0, bytes.len().saturating_sub(length));
    boundary(bytes, is_text, start)..boundary(bytes, is_text, bytes.len().min(start + length))
}

/// `at`, or in a text, the next position that is not inside a character.
#[inline(always)]
fn boundary(bytes: &[u8], is_text: bool, mut at: usize) -> usize {
    while is_text && bytes.get(at).is_some_and(|&byte| is_continuation(byte)) {
        at += 1;
    }
    at
}

#[inline(always)]
fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}
