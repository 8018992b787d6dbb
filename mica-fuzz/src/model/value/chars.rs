//! The characters that a `char` or a string may hold.

use crate::model::limits;

/// A range of characters, with both ends included.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CharForm {
    pub min: char,
    pub max: char,
}

impl CharForm {
    pub const ANY: Self = Self { min: '\0', max: char::MAX };

    pub fn contains(self, character: char) -> bool {
        (self.min..=self.max).contains(&character)
    }

    /// The character in range that `code` wraps around to. A surrogate gives the first of the range.
    pub fn wrap(self, code: u32) -> char {
        let min = u32::from(self.min);
        let max = u32::from(self.max);
        let code = if (min..=max).contains(&code) { code } else { min + code % (max - min + 1) };
        char::from_u32(code).unwrap_or(self.min)
    }

    /// The character that all others shrink towards.
    pub fn simplest(self) -> char {
        'a'.clamp(self.min, self.max)
    }
}

/// The string of `chars` that any bytes stand for, cut to the limit on length.
///
/// A byte that is not part of a UTF-8 character stands for the character of that number.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn text_from(bytes: &[u8], chars: CharForm) -> String {
    if chars == CharForm::ANY
        && bytes.len() <= limits::LENGTH
        && let Ok(text) = str::from_utf8(bytes)
    {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len().min(limits::LENGTH));
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().chars().map(u32::from);
        let stray = chunk.invalid().iter().copied().map(u32::from);
        for code in valid.chain(stray) {
            let next = chars.wrap(code);
            if text.len() + next.len_utf8() > limits::LENGTH {
                return text;
            }
            text.push(next);
        }
    }
    text
}
