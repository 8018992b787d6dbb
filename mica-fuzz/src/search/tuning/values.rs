//! How arguments are drawn. What differs from one program to the next is in [`swarm`](super::swarm).

use std::ops::RangeInclusive;

use crate::search::rng::{Percent, Weighted};

// Integers.

/// In a program with payloads, an integer after a call's first is a payload.
pub const PAYLOAD: Percent = 75;
/// How many different payloads there are.
pub const PAYLOAD_SPREAD: usize = 100;
/// A reused integer comes from the value pool of its own place, so that a key is mostly reused as a key.
pub const REUSE_OWN_POOL: Percent = 88;
/// A reused integer is the newest of its pool.
pub const REUSE_NEWEST: Percent = 25;
/// What is added to a reused integer.
pub const REUSE_OFFSETS: [i8; 10] = [0, 0, 0, 0, 0, 0, 0, 0, 1, -1];
/// An integer that is reused as the size of an allocation is at most this many maximum lengths.
pub const REUSED_ALLOCATION_FACTOR: i128 = 4;

/// A new position, or a new size of an allocation.
#[derive(Clone, Copy)]
pub enum Index {
    /// Below [`TINY_INDICES`].
    Tiny,
    /// One of the program's small numbers.
    Small,
    /// Up to just past the estimated size of the program's values.
    WithinSize,
    /// A [`Count`] up to the maximum length, or up to [`INDEX_COUNTS`] if that is more.
    Count,
    /// A [`Boundary`]. The size of an allocation is a count instead.
    Boundary,
}

pub const INDEX: Weighted<Index> = {
    use Index::*;
    Weighted::new(&[(Tiny, 45), (Small, 15), (WithinSize, 22), (Count, 12), (Boundary, 6)])
};
pub const TINY_INDICES: usize = 4;
pub const INDEX_COUNTS: usize = 130;

/// A new integer that is not small.
#[derive(Clone, Copy)]
pub enum Large {
    Boundary,
    Uniform,
    /// Random bits, of a random width.
    AnyWidth,
}

pub const LARGE: Weighted<Large> =
    Weighted::new(&[(Large::Boundary, 6), (Large::Uniform, 2), (Large::AnyWidth, 2)]);
/// A width is one of [`WORD_EDGES`], if the type is that wide.
pub const WORD_EDGE: Percent = 40;
pub const WORD_EDGES: [usize; 9] = [7, 8, 15, 16, 31, 32, 32, 63, 64];
/// A large integer of a signed type is negated.
pub const NEGATE_LARGE: Percent = 35;

#[derive(Clone, Copy)]
pub enum Boundary {
    Max,
    Min,
    /// One of [`AROUND_ZERO`].
    Zero,
    PowerOfTen,
    PowerOfTwo,
}

pub const BOUNDARY: Weighted<Boundary> = {
    use Boundary::*;
    Weighted::new(&[(Max, 3), (Min, 2), (Zero, 1), (PowerOfTen, 1), (PowerOfTwo, 5)])
};
/// How far inside the end of its range a boundary value lies.
pub const BOUNDARY_DISTANCES: [i128; 6] = [0, 0, 0, 1, 1, 2];
pub const AROUND_ZERO: [i128; 3] = [0, 1, -1];
/// What is added to a power of two.
pub const POWER_OFFSETS: [i128; 4] = [0, 0, 1, -1];

// Floats. The first of these cases that applies is taken, and otherwise the bits are random.

/// A float with a range is one of [`FLOAT_GRID`] even steps through that range.
pub const FLOAT_IN_RANGE: Percent = 60;
pub const FLOAT_GRID: usize = 1000;
/// A float is small as often as an integer is, but no more often than this.
pub const SMALL_FLOAT_AT_MOST: Percent = 90;
/// A small float is a small integer divided by one of these.
pub const FLOAT_DIVISORS: [f64; 4] = [1.0, 1.0, 2.0, 10.0];
/// A float is a special value, such as NaN.
pub const SPECIAL_FLOAT: Percent = 75;

// Text.

/// A new character.
#[derive(Clone, Copy)]
pub enum Character {
    FromAlphabet,
    EndOfRange,
    Ascii,
    /// A code point of up to [`CODE_POINT_BITS`].
    Any,
}

pub const CHARACTER: Weighted<Character> = {
    use Character::*;
    Weighted::new(&[(FromAlphabet, 90), (EndOfRange, 3), (Ascii, 5), (Any, 2)])
};
pub const CODE_POINT_BITS: RangeInclusive<usize> = 8..=20;
/// What is added to a reused character.
pub const CHARACTER_OFFSETS: [i32; 8] = [0, 0, 0, 0, 0, 0, 1, -1];

/// A new text is a numeral.
pub const NUMERAL: Percent = 8;
/// The same, in a program whose alphabet is that of numerals.
pub const NUMERAL_AMONG_NUMERALS: Percent = 70;
/// A numeral is a short decimal. Otherwise it spells a boundary value of some integer type.
pub const DECIMAL: Percent = 35;
pub const DECIMAL_SIGNS: [&str; 4] = ["", "", "-", "+"];
/// How many digits each part of a decimal has.
pub const DECIMAL_DIGITS: [usize; 6] = [0, 1, 1, 1, 2, 3];
/// A decimal has a point.
pub const FRACTION: Percent = 65;
/// A decimal has an exponent.
pub const EXPONENT: Percent = 15;
/// The width of the integer type in bytes.
pub const NUMERAL_BYTES: [u32; 6] = [1, 4, 4, 8, 8, 15];
/// That type is signed.
pub const SIGNED_NUMERAL: Percent = 30;
/// What is added to the boundary value. One more than the maximum makes a parser overflow.
pub const NUMERAL_OFFSETS: [i128; 3] = [0, 0, 1];
/// A text longer than this repeats a few characters, as many as [`TEXT_PERIOD`] says.
pub const LONG_TEXT: usize = 64;
pub const TEXT_PERIOD: RangeInclusive<usize> = 1..=5;

/// A last change to a text, whether it is new or reused.
#[derive(Clone, Copy)]
pub enum TextEdit {
    KeepPrefix,
    KeepSuffix,
    Insert,
    Append,
    Nothing,
}

pub const TEXT_EDIT: Weighted<TextEdit> = {
    use TextEdit::*;
    Weighted::new(&[(KeepPrefix, 1), (KeepSuffix, 1), (Insert, 1), (Append, 1), (Nothing, 12)])
};

// Lengths and counts.

/// The length of a list or text, given its scale.
#[derive(Clone, Copy)]
pub enum Length {
    Empty,
    /// One of [`SHORT_LENGTHS`].
    Short,
    UpToScale,
    /// A [`Count`] up to the maximum length, or up to the bound of a long one if that is more.
    Count,
    /// Below the scale times [`LONG_FACTOR`].
    Long,
}

pub const LENGTH: Weighted<Length> = {
    use Length::*;
    Weighted::new(&[(Empty, 12), (Short, 63), (UpToScale, 17), (Count, 4), (Long, 4)])
};
pub const SHORT_LENGTHS: RangeInclusive<usize> = 1..=4;
pub const LONG_FACTOR: usize = 4;
pub const TEXT_SCALE: usize = 16;
/// The scale of a list of scalars, or of records of numbers and text.
pub const FLAT_LIST_SCALE: usize = 10;
/// The scale of any other list.
pub const NESTED_LIST_SCALE: usize = 3;
/// The most items in such a list, at each depth of a recursive value. Deeper lists are empty.
pub const NESTED_LIST_LENGTHS: [usize; 4] = [12, 9, 6, 3];
/// The most items in a list that holds operands.
pub const OPERAND_LIST_LENGTH: usize = 3;

/// A count lies near a power of two, where structures change shape.
#[derive(Clone, Copy)]
pub enum Count {
    /// The power plus one of [`JUST_OVER_OFFSETS`].
    JustOver,
    OneUnder,
    /// The power plus up to a fraction of it. [`SOMEWHAT_OVER_SHIFTS`] gives the fraction.
    SomewhatOver,
    /// A full tree and one more chunk or subtree, by [`SUBTREE_SHIFTS`] and [`SUBTREE_OFFSETS`].
    PlusSubtree,
    /// From half the power to twice the power.
    Around,
}

pub const COUNT: Weighted<Count> = {
    use Count::*;
    Weighted::new(&[(JustOver, 3), (OneUnder, 1), (SomewhatOver, 2), (PlusSubtree, 2), (Around, 2)])
};
pub const JUST_OVER_OFFSETS: [usize; 5] = [0, 1, 1, 2, 3];
pub const SOMEWHAT_OVER_SHIFTS: RangeInclusive<usize> = 3..=5;
pub const SUBTREE_SHIFTS: RangeInclusive<usize> = 1..=7;
pub const SUBTREE_OFFSETS: [usize; 4] = [0, 1, 1, 2];

// Lists, records and the user's types.

/// A flat list up to this length never follows a pattern.
pub const SHORT_LIST: usize = 8;
/// A longer flat list has independent items, and no pattern.
pub const INDEPENDENT_ITEMS: Percent = 50;
/// The same, for a list longer than [`LONG_LIST`].
pub const INDEPENDENT_ITEMS_WHEN_LONG: Percent = 10;
pub const LONG_LIST: usize = 64;
/// The ends of a range are put in order.
pub const ORDERED_RANGE: Percent = 95;
/// A range between two keys of a filled value is reversed. Such values are too rare to wait for the odds above.
pub const REVERSED_BETWEEN_KEYS: Percent = 35;
/// A recursive value ends when it is deeper than a number drawn from this range.
pub const RECURSION_DEPTH: RangeInclusive<usize> = 1..=7;
/// In a large program, a list of any item may be long inside at most this many of the user's types.
pub const LONG_LIST_DEPTH: u32 = 1;
/// How many patterns the items of such a list follow in turn. With none, they are independent.
pub const LONG_LIST_PATTERNS: [usize; 6] = [0, 0, 1, 1, 2, 3];

// Keys, which are whole lists, tuples and values of the user's types. They are reused as often as integers are.

/// How many earlier keys are drawn in search of one that fits.
pub const KEY_TRIES: usize = 3;
/// A reused key is changed in one part.
pub const VARY_KEY: Percent = 25;
/// That part is the last.
pub const VARY_LAST_PART: Percent = 50;
/// An integer in that part moves by one, and is not drawn anew.
pub const PART_TO_NEIGHBOUR: Percent = 60;

/// How a key that is a list is changed, if its length allows that.
#[derive(Clone, Copy)]
pub enum ListEdit {
    Append,
    Truncate,
    ChangeItem,
}

pub const LIST_EDIT: Weighted<ListEdit> =
    Weighted::new(&[(ListEdit::Append, 1), (ListEdit::Truncate, 1), (ListEdit::ChangeItem, 2)]);

// Strides, which make a number change on each iteration of a loop or along a list.

/// A number stays the same throughout.
pub const NO_STRIDE: Percent = 15;

#[derive(Clone, Copy)]
pub enum StrideStep {
    Exactly(i8),
    /// One of [`SMALL_STEPS`].
    Small,
    /// Two to one of [`STEP_EXPONENTS`], which makes keys collide in a hash table.
    PowerOfTwo,
    /// A random odd number, which scatters the keys and repeats none.
    Scattered,
}

pub const STRIDE_STEP: Weighted<StrideStep> = {
    use StrideStep::*;
    Weighted::new(&[
        (Exactly(1), 9),
        (Exactly(-1), 3),
        (Exactly(2), 3),
        (Small, 1),
        (PowerOfTwo, 1),
        (Scattered, 3),
    ])
};
pub const SMALL_STEPS: RangeInclusive<usize> = 3..=17;
pub const STEP_EXPONENTS: RangeInclusive<usize> = 0..=16;
/// A float with a range is scattered over it. Otherwise the step is scaled, so that a step of one crosses it once.
pub const SCATTERED_IN_RANGE: Percent = 50;
/// A stride starts from the number that was drawn for its place.
pub const START_FROM_DRAWN: Percent = 25;
/// Otherwise a stride starts from one of these, unless it counts down to zero.
pub const STRIDE_STARTS: [i128; 3] = [0, 0, 1];
