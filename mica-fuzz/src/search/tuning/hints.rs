//! How much work goes into the comparison hints of one script.

use crate::search::rng::Percent;

/// The hints that are taken from one log of a corpus entry.
pub const HINTS_PER_LOG: usize = 96;
/// The same for a script that a hint has led to, or that has just been extended. Only its newest comparisons matter.
pub const HINTS_PER_LOG_IN_CHAIN: usize = 24;
/// The mismatches that are kept of one log.
pub const MOST_MISMATCHES: usize = 256;
/// Of these, this many at one location may give hints, so that one loop does not take them all.
pub const MOST_MISMATCHES_PER_LOCATION: usize = 8;
/// No further literal is searched for an operand that has given this many hints.
pub const MOST_HINTS_PER_MISMATCH: usize = 8;
/// The comparisons that are kept of those that want one value at one location.
pub const OCCURRENCES_PER_VALUE: usize = 2;
/// The cases that are tried of one `switch`.
pub const MOST_SWITCH_CASES: usize = 32;
/// The places in a text that are tried for one operand.
pub const PLACES_PER_OPERAND: usize = 3;
/// A longer text holds an operand by chance more often, so one more place is tried for each so many bytes.
pub const BYTES_PER_FURTHER_PLACE: usize = 20;
/// That goes up to this many places.
pub const MOST_PLACES: usize = 16;

/// A location is futile once this many hints in a row have missed their goal there.
pub const FAILURES_OF_FUTILE: u8 = 32;
/// An operand of a futile location is looked for all the same.
pub const RETRY_FUTILE: Percent = 6;

/// The literals of a script in which operands are looked for.
pub const MOST_LITERALS: usize = 48;
/// The literals whose variants are run.
pub const MOST_VARIED_LITERALS: usize = 6;
/// The operands that are solved for after one variant.
pub const MOST_SOLVED_MISMATCHES: usize = 24;
/// The numerals of a text that get a variant each.
pub const MOST_NUMERALS: usize = 6;
/// One variant of an integer differs from it in these bits only.
pub const LOW_BITS: usize = 0xfff;
/// A variant must differ in this many bits to show where in an integer an operand comes from.
pub const FEWEST_BITS_TO_MATCH: u32 = 3;
/// The runs that colorization of one text may take.
pub const COLORIZATION_RUNS: usize = 12;

/// The longest text or buffer that a hint makes. With its header, the input still fits libFuzzer's 4,096 bytes.
pub const LONGEST_BY_HINT: usize = 4000;
/// The longest list of anything else that a hint makes.
pub const LONGEST_LIST_BY_HINT: u64 = 256;
/// The longest word that a hint makes inside a text.
pub const LONGEST_TOKEN: usize = 64;
/// How far into a buffer a field is looked for that an operand was computed from.
pub const LONGEST_SCANNED: usize = 2048;

/// The new edges of an entry whose code is read for the constants of untraced comparisons.
pub const MOST_EDGES_READ: usize = 256;
/// The guesses that are made from those constants.
pub const MOST_GUESSES: usize = 512;
/// For each of its bytes, a constant from the code is tried in this many places at each end of a buffer.
pub const PLACES_PER_BYTE: usize = 4;

/// The methods that a script is extended with, to see what the code compares next.
pub const MOST_EXTENDING_METHODS: usize = 8;
/// The fewest items or bytes that the last call's arguments are extended with, for the same reason.
pub const EXTENSION_ITEMS: usize = 4;
