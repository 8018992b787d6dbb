//! Draws characters and strings.

use super::Values;
use super::classes::Classes;
use crate::model::{CharForm, Data, Shape, text_from};
use crate::search::rng::Percent;
use crate::search::tuning::swarm::{Alphabet, BYTES_AS_TEXT};
use crate::search::tuning::values::{self as tuning, Character, TextEdit};

const ASCII_CHARACTERS: usize = 0x80;

#[rustfmt::skip]
const UNUSUAL: &[char] = &[
    '\0', '\x7f', '\u{80}', 'ÿ', '\u{100}', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{ffff}', '\u{10000}',
    char::MAX, 'ß', 'İ', 'Σ', '\u{301}', '\u{a0}', '\u{2028}', '?', '@',
];

/// How one program draws its texts, beyond its alphabet.
#[derive(Clone, Copy)]
pub struct TextSwarm {
    bytes_as_text: Percent,
    classes: Classes,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    fn text_swarm(&mut self) -> TextSwarm {
        let rng = &mut self.rng;
        *self.text_swarm.get_or_insert_with(|| TextSwarm {
            bytes_as_text: rng.pick(&BYTES_AS_TEXT),
            classes: Classes::draw(rng),
        })
    }

    /// Whether the next list of bytes is to be a text.
    pub(super) fn draws_bytes_as_text(&mut self) -> bool {
        let chance = self.text_swarm().bytes_as_text;
        self.rng.percent(chance)
    }

    /// A text, as a list of bytes of `shape`.
    pub(super) fn text_as_bytes(&mut self, shape: &Shape) -> Data {
        let text = self.text(CharForm::ANY);
        let bytes = shape.value_for_bytes(text.as_bytes());
        // An array is filled up to its length.
        self.spend(bytes.item_count().saturating_sub(text.len()));
        bytes
    }

    fn char_of_alphabet(&mut self) -> char {
        let characters: &[char] = match self.swarm.alphabet {
            Alphabet::TwoLetters => &['a', 'b'],
            Alphabet::Ascii => &['a', 'b', 'c', 'A', 'z', ' ', '0', '\n'],
            Alphabet::Widths => &['a', 'é', '€', '😀'],
            Alphabet::Numerals => &['0', '1', '2', '9', '-', '+', '.', 'e', 'f', 'x', '_'],
            Alphabet::Punctuation => {
                &['a', 'Z', ' ', '\t', '\r', '\n', ',', '/', '.', '"', '\\', '%', ':', '=', '(', ')', '*']
            }
            Alphabet::Unusual => UNUSUAL,
            Alphabet::Classes => self.text_swarm().classes.choose(&mut self.rng),
        };
        self.rng.pick(characters)
    }

    pub(in crate::search::generate) fn char(&mut self, chars: CharForm) -> char {
        let earlier = self.rng.choose(&self.pools.chars).copied();
        let fresh = self.rng.weighted(&tuning::CHARACTER);
        if let Some(earlier) = earlier
            && self.rng.percent(self.swarm.reuse)
        {
            let offset = self.rng.pick(&tuning::CHARACTER_OFFSETS);
            return chars.wrap(u32::from(earlier).wrapping_add_signed(offset));
        }
        let code = match fresh {
            Character::FromAlphabet => self.char_of_alphabet().into(),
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
}
