//! How coverage mode changes one literal.

use crate::search::rng::{Percent, Weighted};

/// The literal is one of the last step that has any. That step earned the entry its place, or led up to that.
pub const AIM_AT_LAST_STEP: Percent = 70;
/// The changed program ends with queries that take arguments, which may show what the probes do not.
pub const APPEND_QUERIES: Percent = 15;
/// The literals that equal a changed one change with it, like a key that is inserted and then looked up.
pub const CHANGE_EQUAL_LITERALS: Percent = 25;
/// A text or a buffer is this many times as likely to be chosen as a number of the same call.
pub const WEIGHT_OF_BYTE_STRING: usize = 4;
/// A number is drawn anew. Otherwise it goes through libFuzzer's mutator.
pub const REDRAW_NUMBER: Percent = 50;

/// One edit of a text or a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteEdit {
    /// One of libFuzzer's own mutations.
    LibFuzzer,
    /// Inserts a token, from `-dict` or from a comparison, or writes one over a word.
    Token,
    /// Inserts a piece of another argument, or of a sample.
    Piece,
    /// Puts the whole of another argument in the place of a word. A document in the place of an atom is often a
    /// document too.
    Graft,
    /// Appends a token, and then the whole of another argument.
    Join,
    /// Replaces the end by the end of another argument.
    Splice,
    /// Inserts a few characters or bytes as the generator draws them.
    Drawn,
    /// Replaces a numeral by a boundary value or a neighbour, or changes its sign, or turns a word into a numeral.
    Numeral,
    /// Repeats a part, either beside itself or inside itself.
    Repeat,
    /// Removes a character, or replaces one by a printable one.
    Character,
}

pub const BYTE_EDITS: Weighted<ByteEdit> = {
    use ByteEdit::*;
    Weighted::new(&[
        (LibFuzzer, 29),
        (Token, 12),
        (Piece, 8),
        (Graft, 9),
        (Join, 4),
        (Splice, 7),
        (Drawn, 10),
        (Numeral, 6),
        (Repeat, 5),
        (Character, 10),
    ])
};
/// When edits have changed the length of a buffer, its length fields are adjusted.
pub const ADJUST_LENGTH_FIELDS: Percent = 50;
/// One mutation is a geometric number of edits, up to this many.
pub const MOST_EDITS: usize = 5;
/// libFuzzer may make a text longer by this many bytes.
pub const ROOM_TO_GROW: usize = 24;
/// A piece is the whole of the other argument.
pub const WHOLE_PIECE: Percent = 25;
/// Otherwise a piece has up to this many bytes, times a random power of two.
pub const PIECE_LENGTH: usize = 4;
/// A part is repeated up to this many times, times a random power of two.
pub const REPEATS: usize = 2;
/// The longest text that edits make. With its header, the input still fits libFuzzer's 4,096 bytes.
pub const LONGEST_EDITED: usize = 4000;
/// What is replaced by a numeral is any word, and need not be a numeral itself.
pub const WORD_TO_NUMERAL: Percent = 30;
/// What a numeral is replaced by, besides its neighbours and the powers of two.
pub const NUMERALS: [&str; 16] =
    ["0", "00", "1", "9", "10", "12", "13", "23", "24", "31", "59", "60", "99", "100", "999", "9999"];

/// The tokens that are kept.
pub const MOST_TOKENS: usize = 1024;
/// The texts that are kept to take pieces from.
pub const MOST_TEXTS: usize = 1024;

/// A text or a buffer is drawn from the samples, if there are any. This holds in both modes.
pub const FROM_SAMPLE: Percent = 60;
/// The sample is edited.
pub const EDIT_SAMPLE: Percent = 85;
/// The samples that are kept to draw from.
pub const MOST_SAMPLES: usize = 4096;
