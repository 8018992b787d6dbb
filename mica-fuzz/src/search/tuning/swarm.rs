//! The swarm configuration. Each program draws one value from each array and keeps it throughout, which
//! reaches more states than any fixed blend would.

use crate::search::rng::Percent;

/// How many receivers a program works on, if no method takes two values.
pub const RECEIVERS: [usize; 6] = [1, 1, 1, 1, 1, 2];
/// How many receivers a program works on, if some method takes two values.
pub const RECEIVERS_WHEN_COMBINING: [usize; 6] = [1, 2, 2, 2, 3, 3];
/// A call keeps the receiver of the call before.
pub const KEEP_RECEIVER: [Percent; 4] = [0, 30, 60, 85];
/// A change is followed by a query with arguments, which no probe can stand in for.
pub const QUERY_AFTER_CHANGE: [Percent; 5] = [0, 0, 0, 30, 70];
/// A change is made to a second receiver too.
pub const MIRROR_CHANGE: [Percent; 5] = [0, 0, 0, 70, 90];
/// A new version of a value replaces the old one, so that leaving the call out loses nothing.
pub const IN_PLACE: [Percent; 3] = [0, 50, 90];
/// A call takes an integer from an earlier result.
pub const FROM_RESULT: [Percent; 4] = [0, 0, 10, 30];
/// A call takes a text or a list of bytes from an earlier result, if the signature allows that.
pub const TEXT_FROM_RESULT: [Percent; 4] = [0, 20, 50, 80];
/// A call takes an integer that the candidate chose earlier, if the signature has such results.
pub const FROM_CHOICE: [Percent; 4] = [0, 40, 80, 95];
/// A large program adds this to [`FROM_RESULT`].
pub const FROM_RESULT_WHEN_LARGE: Percent = 10;

/// A program leaves some methods out and favours others.
pub const SUBSET_OF_METHODS: Percent = 50;
/// Such a program keeps a given method.
pub const KEEP_METHOD: [Percent; 3] = [40, 60, 80];
/// With many methods, [`KEEP_METHOD`] is lowered to keep about this many.
pub const METHODS_KEPT: usize = 12;
/// [`KEEP_METHOD`] is never lowered below this.
pub const KEEP_METHOD_AT_LEAST: Percent = 15;
/// The weight of a method that is kept is multiplied by one of these.
pub const METHOD_FACTORS: [usize; 4] = [1, 2, 4, 8];
/// The factor of a method that is neither favoured nor left out.
pub const NEUTRAL_METHOD_FACTOR: usize = 2;
/// A subset in which no method makes a value grow gets one such method back.
pub const RESTORE_GROWING_METHOD: Percent = 90;

/// An argument repeats an earlier one.
pub const REUSE: [Percent; 4] = [25, 40, 50, 65];
/// A program treats the integers after a call's first as payloads, which are mostly new, like a map's values.
pub const PAYLOADS: Percent = 50;
/// A new number is small.
pub const SMALL_NUMBER: [Percent; 4] = [20, 60, 85, 100];
/// A small number of a signed type is negative.
pub const NEGATIVE: [Percent; 4] = [0, 0, 25, 50];
/// How many different small numbers there are.
pub const SPREAD: [usize; 7] = [4, 8, 8, 16, 16, 40, 130];

/// The characters that most text of a program is made of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    TwoLetters,
    Ascii,
    /// One character of each width in UTF-8.
    Widths,
    Numerals,
    Punctuation,
    /// The edges of the encodings, and characters with unusual case or spacing.
    Unusual,
    /// A few of the classes that the rules of Unicode tell apart.
    Classes,
}

pub const ALPHABETS: [Alphabet; 12] = {
    use Alphabet::*;
    [
        TwoLetters,
        TwoLetters,
        Ascii,
        Ascii,
        Widths,
        Widths,
        Numerals,
        Punctuation,
        Unusual,
        Classes,
        Classes,
        Classes,
    ]
};
/// How many classes [`Alphabet::Classes`] has. With few, each short sequence of them comes up often.
pub const CLASSES: [usize; 6] = [2, 3, 3, 4, 4, 6];
/// A class belongs to the same rules as the program's others.
pub const RELATED_CLASS: Percent = 85;
/// A list of bytes is drawn as a text is. Otherwise its items are drawn as numbers are.
pub const BYTES_AS_TEXT: [Percent; 4] = [0, 0, 50, 95];

/// The fixed configuration of the programs that open a search: every method, and a few keys that meet often.
pub mod opening {
    use super::Percent;

    /// The number of receivers, if some method takes two values. Otherwise there is one.
    pub const RECEIVERS_WHEN_COMBINING: usize = 3;
    pub const KEEP_RECEIVER: Percent = 30;
    /// This applies to a signature with fewer than [`ENOUGH_PROBES`]. Other signatures get no such queries.
    pub const QUERY_AFTER_CHANGE: Percent = 40;
    pub const ENOUGH_PROBES: usize = 2;
    pub const REUSE_AT_MOST: Percent = 30;
    pub const SMALL_NUMBER: Percent = 90;
    pub const SPREAD: usize = 12;
}
