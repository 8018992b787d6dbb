//! Texts and lists of bytes that an earlier call returned.

use super::{Data, Form, Shape};

/// One of the texts or lists of bytes in the result of `step`, with at most one edit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EarlierText {
    pub(crate) step: u16,
    /// The position of the text in the result. A negative position counts from the end.
    pub(crate) pick: i16,
    pub(crate) edit: Splice,
}

/// Replaces some bytes by others. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Splice {
    /// The position, counting round. 0 is the start and -1 is the end.
    pub at: i16,
    /// How many bytes go, if there are as many.
    pub removed: u16,
    pub inserted: Vec<u8>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl EarlierText {
    /// The value that this has in a place of `shape`, when the earlier call has returned `source`.
    pub(crate) fn value(&self, shape: &Shape, source: &[u8]) -> Data {
        let Splice { at, removed, inserted } = &self.edit;
        if *removed == 0 && inserted.is_empty() {
            return shape.value_for_bytes(source);
        }
        let mut start = isize::from(*at).rem_euclid(source.len() as isize + 1) as usize;
        if let Form::Text(_) = shape.resolved() {
            start = next_character(source, start);
        }
        let mut end = source.len().min(start + usize::from(*removed));
        if let Form::Text(_) = shape.resolved() {
            end = next_character(source, end);
        }
        shape.value_for_bytes(&[&source[..start], inserted, &source[end..]].concat())
    }
}

/// The first position from `at` on that is not inside a character of UTF-8.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn next_character(bytes: &[u8], mut at: usize) -> usize {
    while let Some(0x80..=0xbf) = bytes.get(at) {
        at += 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Value;
    use crate::model::limits;

    fn edited<T: Value>(source: &str, at: i16, removed: u16, inserted: &str) -> T {
        let edit = Splice { at, removed, inserted: inserted.into() };
        T::from_data(&EarlierText { step: 0, pick: 0, edit }.value(&T::shape(), source.as_bytes()))
    }

    #[test]
    fn an_edit_counts_round_and_keeps_the_characters_of_a_text_whole() {
        assert_eq!(edited::<String>("abc", -1, 9, "!"), "abc!");
        assert_eq!(edited::<String>("abc", 5, 1, ""), "ac");
        assert_eq!(edited::<String>("é€x", 1, 1, "-"), "é-x");
        assert_eq!(edited::<Vec<u8>>("é", 1, 1, "-"), b"\xc3-");
        assert_eq!(edited::<String>("", 7, 1, "new"), "new");
    }

    #[test]
    fn the_value_keeps_to_the_limit_on_length() {
        let longest = "a".repeat(limits::LENGTH);
        assert_eq!(edited::<String>(&longest, -1, 0, "b"), longest);
        assert_eq!(edited::<Vec<u8>>(&longest, -1, 0, "b"), longest.as_bytes());
    }
}
