//! Draws characters and strings.

use super::Draw;
use crate::model::{CharForm, IntForm};

pub(super) const ALPHABETS: [&[char]; 6] = [
    &['a', 'b'],
    &['a', 'b', 'c', 'A', 'z', ' ', '0', '\n'],
    &['a', 'é', '€', '😀'],
    &['0', '1', '2', '9', '-', '+', '.', 'e', 'f', 'x', '_'],
    &['a', 'Z', ' ', '\t', '\r', '\n', ',', '/', '.', '"', '\\', '%', ':', '=', '(', ')', '*'],
    &[
        '\0',
        '\x7f',
        '\u{80}',
        'ÿ',
        '\u{100}',
        '\u{7ff}',
        '\u{800}',
        '\u{d7ff}',
        '\u{e000}',
        '\u{ffff}',
        '\u{10000}',
        char::MAX,
        'ß',
        'İ',
        'Σ',
        '\u{301}',
        '\u{a0}',
        '\u{2028}',
        '?',
        '@',
    ],
];

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Draw {
    pub(super) fn char(&mut self, chars: CharForm) -> char {
        let code = match (self.rng.choose(&self.chars).copied(), self.rng.below(100)) {
            (Some(earlier), _) if self.rng.percent(self.mood.reuse) => {
                u32::from(earlier).wrapping_add_signed(self.rng.pick(&[0, 0, 0, 0, 0, 0, 1, -1]))
            }
            (_, 0..90) => self.rng.pick(self.mood.alphabet).into(),
            (_, 90..93) => self.rng.pick(&[chars.min, chars.max]).into(),
            (_, 93..98) => self.rng.below(0x80) as u32,
            _ => {
                let bits = self.rng.between(8, 20);
                self.rng.below(1 << bits) as u32
            }
        };
        chars.wrap(code)
    }

    pub(super) fn text(&mut self, chars: CharForm) -> String {
        let earlier = self.rng.choose(&self.texts).filter(|_| self.rng.percent(self.mood.reuse)).cloned();
        let mut text: Vec<char> = match earlier {
            Some(earlier) => earlier.chars().collect(),
            None if self.rng.percent(if self.mood.alphabet[0] == '0' { 70 } else { 8 }) => {
                let (bytes, signed) = (self.rng.pick(&[1, 4, 4, 8, 8, 15]), self.rng.percent(30));
                let max = (1i128 << (8 * bytes - u8::from(signed))) - 1;
                let number = self.boundary(&IntForm::new("i128", 16, if signed { !max } else { 0 }, max));
                (number + self.rng.pick(&[0, 0, 1])).to_string().chars().collect()
            }
            None => {
                let length = self.length(16);
                let period: Vec<_> = (0..if length > 64 { 1 + self.rng.below(5) } else { length })
                    .map(|_| self.char(chars))
                    .collect();
                period.into_iter().cycle().take(length).collect()
            }
        };
        let at = self.rng.below(text.len() + 1);
        match self.rng.below(16) {
            0 => text.truncate(at),
            1 => drop(text.drain(..at)),
            2 => text.insert(at, self.char(chars)),
            3 => text.push(self.char(chars)),
            _ => {}
        }
        let text = crate::model::text_from(String::from_iter(text).as_bytes(), chars);
        self.size += text.len();
        self.nodes = self.nodes.saturating_sub(text.len());
        self.texts.push(text.clone());
        text
    }
}
