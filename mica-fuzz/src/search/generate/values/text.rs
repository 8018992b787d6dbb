//! Draws characters and strings.

use super::Values;
use crate::model::{CharForm, IntForm, text_from};
use crate::search::tuning::swarm::Alphabet;
use crate::search::tuning::values::{self as tuning, Character, TextEdit};

const ASCII_CHARACTERS: usize = 0x80;

#[rustfmt::skip]
const UNUSUAL: &[char] = &[
    '\0', '\x7f', '\u{80}', 'ÿ', '\u{100}', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{ffff}', '\u{10000}',
    char::MAX, 'ß', 'İ', 'Σ', '\u{301}', '\u{a0}', '\u{2028}', '?', '@',
];

#[inline(always)]
fn characters(alphabet: Alphabet) -> &'static [char] {
    match alphabet {
        Alphabet::TwoLetters => &['a', 'b'],
        Alphabet::Ascii => &['a', 'b', 'c', 'A', 'z', ' ', '0', '\n'],
        Alphabet::Widths => &['a', 'é', '€', '😀'],
        Alphabet::Numerals => &['0', '1', '2', '9', '-', '+', '.', 'e', 'f', 'x', '_'],
        Alphabet::Punctuation => {
            &['a', 'Z', ' ', '\t', '\r', '\n', ',', '/', '.', '"', '\\', '%', ':', '=', '(', ')', '*']
        }
        Alphabet::Unusual => UNUSUAL,
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    pub(super) fn char(&mut self, chars: CharForm) -> char {
        let earlier = self.rng.choose(&self.pools.chars).copied();
        let fresh = self.rng.weighted(&tuning::CHARACTER);
        if let Some(earlier) = earlier
            && self.rng.percent(self.swarm.reuse)
        {
            let offset = self.rng.pick(&tuning::CHARACTER_OFFSETS);
            return chars.wrap(u32::from(earlier).wrapping_add_signed(offset));
        }
        let code = match fresh {
            Character::FromAlphabet => self.rng.pick(characters(self.swarm.alphabet)).into(),
            Character::EndOfRange => self.rng.pick(&[chars.min, chars.max]).into(),
            Character::Ascii => self.rng.below(ASCII_CHARACTERS) as u32,
            Character::Any => {
                let bits = self.rng.within(tuning::CODE_POINT_BITS);
                self.rng.below(1 << bits) as u32
            }
        };
        chars.wrap(code)
    }

    pub(super) fn text(&mut self, chars: CharForm) -> String {
        let mut text = self.unedited_text(chars);
        let at = self.rng.below(text.len() + 1);
        match self.rng.weighted(&tuning::TEXT_EDIT) {
            TextEdit::KeepPrefix => text.truncate(at),
            TextEdit::KeepSuffix => drop(text.drain(..at)),
            TextEdit::Insert => text.insert(at, self.char(chars)),
            TextEdit::Append => text.push(self.char(chars)),
            TextEdit::Nothing => {}
        }
        let text = text_from(String::from_iter(text).as_bytes(), chars);
        self.spend(text.len());
        self.pools.texts.push(text.clone());
        text
    }

    /// An earlier text, a numeral, or new characters.
    fn unedited_text(&mut self, chars: CharForm) -> Vec<char> {
        if let Some(earlier) = self.rng.choose(&self.pools.texts)
            && self.rng.percent(self.swarm.reuse)
        {
            return earlier.chars().collect();
        }
        let among_numerals = self.swarm.alphabet == Alphabet::Numerals;
        if self.rng.percent(if among_numerals { tuning::NUMERAL_AMONG_NUMERALS } else { tuning::NUMERAL }) {
            return self.numeral().chars().collect();
        }
        let length = self.length(tuning::TEXT_SCALE);
        let period = if length > tuning::LONG_TEXT { self.rng.within(tuning::TEXT_PERIOD) } else { length };
        let pattern: Vec<char> = (0..period).map(|_| self.char(chars)).collect();
        pattern.into_iter().cycle().take(length).collect()
    }

    /// A boundary value of some integer type, in decimal.
    fn numeral(&mut self) -> String {
        let bits = 8 * self.rng.pick(&tuning::NUMERAL_BYTES);
        let signed = self.rng.percent(tuning::SIGNED_NUMERAL);
        let value_bits = if signed { bits - 1 } else { bits };
        let max = (1i128 << value_bits) - 1;
        let min = if signed { -max - 1 } else { 0 };
        let boundary = self.boundary(&IntForm::new("i128", 16, min, max));
        (boundary + self.rng.pick(&tuning::NUMERAL_OFFSETS)).to_string()
    }
}
