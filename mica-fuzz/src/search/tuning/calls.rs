//! How single calls are drawn: their methods, their operands, and the queries around them.

use crate::search::rng::{Percent, Weighted};

/// The weight of a method by what it takes and does, before the user's weight and the swarm multiply it.
pub mod method_weight {
    /// A constructor with no argument, such as `new()`.
    pub const CONSTRUCTOR: usize = 1;
    /// A constructor with arguments, such as `singleton(x)`.
    pub const CONSTRUCTOR_WITH_DATA: usize = 3;
    /// The same in a persistent interface, where constructors supply much of the data.
    pub const PERSISTENT_CONSTRUCTOR_WITH_DATA: usize = 6;
    /// A change with no argument, such as `pop()`.
    pub const CHANGE: usize = 5;
    /// A change with one argument, such as `remove(key)`.
    pub const CHANGE_WITH_DATA: usize = 9;
    /// A change with more arguments, such as `insert(key, value)`. What takes more mostly adds more.
    pub const CHANGE_WITH_MORE_DATA: usize = 16;
    /// A method that makes one value of two, such as `union(other)`.
    pub const COMBINATION: usize = 10;
    /// A query with no argument, such as `len()`. Probes run most of these anyway.
    pub const QUERY: usize = 1;
    /// A query with arguments, such as `contains(key)`.
    pub const QUERY_WITH_DATA: usize = 5;
    /// A query of several values, such as `is_subset(other)`.
    pub const QUERY_OF_SEVERAL: usize = 4;
    /// A method such as `clear()` in a large program, whose values are too costly to throw away often.
    pub const EMPTYING_WHEN_LARGE: usize = 1;
}

/// How often a method with some property is sought by weight, before one is chosen uniformly.
pub const WEIGHTED_TRIES: usize = 6;
/// A missing operand is built by a method that always returns one. An `Option<Self>` may leave nothing to use.
pub const CERTAIN_SUPPLIER: Percent = 70;
/// How deep the calls that build missing operands may nest.
pub const SUPPLIER_DEPTH: usize = 4;

/// Where an operand of type `Self` comes from, other than a call's first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LaterOperand {
    SameReceiver,
    OtherReceiver,
    RecentValue,
}

pub const LATER_OPERAND: Weighted<LaterOperand> = {
    use LaterOperand::*;
    Weighted::new(&[(SameReceiver, 8), (OtherReceiver, 77), (RecentValue, 15)])
};
/// A [`LaterOperand::RecentValue`] is one of this many newest values.
pub const RECENT_VALUES: usize = 12;
/// An operand of an associated type, such as a handle, is one of the very newest.
pub const NEWEST_HANDLE: Percent = 40;
/// Otherwise that operand is one of this many newest.
pub const RECENT_HANDLES: usize = 32;

/// Of several values in one result, the program goes on with the first.
pub const FOLLOW_FIRST_RESULT: Percent = 50;
/// The result of a constructor with no argument gets a few calls only, and replaces no receiver.
pub const EMPTY_VALUE_IS_TEMPORARY: Percent = 60;
/// Any other new value gets a few calls only.
pub const NEW_VALUE_IS_TEMPORARY: Percent = 8;
/// A value that is made from two leaves its first operand among the receivers.
pub const KEEP_COMBINED_RECEIVER: Percent = 50;
/// How many receivers are followed through an existing script, before calls are added to it.
pub const RECEIVERS_WHEN_RESUMING: usize = 3;

/// An argument from a result has a source of its own sort: a count for a position, a collection for a key.
pub const MATCHING_SOURCE: Percent = 80;
/// A call that takes from a result with `accept` gets all its numbers, in their order, and not just one.
pub const ALL_CHOSEN_NUMBERS: Percent = 50;
/// Which number of a result is taken. Negative positions count from the end, and `None` is anywhere.
pub const POSITIONS_IN_RESULT: [Option<i16>; 7] = [Some(0), Some(-1), Some(1), Some(-2), None, None, None];
/// What is added to that number for a position. `len() - 1` is the last one that is valid.
pub const POSITION_OFFSETS: [i8; 7] = [0, 0, -1, -1, -1, 1, -2];
/// What is added to that number for a key.
pub const KEY_OFFSETS: [i8; 7] = [0, 0, 0, 0, 0, 1, -1];

/// Which text of a result is taken. Negative positions count from the end, and `None` is anywhere.
pub const TEXTS_IN_RESULT: [Option<i16>; 4] = [Some(0), Some(0), Some(-1), None];

/// The one edit of a text that is taken from a result.
#[derive(Clone, Copy)]
pub enum ResultEdit {
    Nothing,
    Insert,
    Remove,
    Replace,
    Truncate,
}

pub const RESULT_EDIT: Weighted<ResultEdit> = {
    use ResultEdit::*;
    Weighted::new(&[(Nothing, 10), (Insert, 3), (Remove, 2), (Replace, 4), (Truncate, 1)])
};
/// Where that edit is. 0 is the start, -1 the end, and `None` is anywhere.
pub const EDIT_POSITIONS: [Option<i16>; 8] = [Some(0), Some(-1), Some(-2), None, None, None, None, None];
/// The character that the edit puts in is a digit, which often leaves a printed value valid.
pub const INSERTED_DIGIT: Percent = 30;
/// In a list of bytes, the edit puts in any byte, and not a character.
pub const INSERTED_BYTE: Percent = 50;

/// A call gets an argument from the dictionary, once the dictionary has any entry.
pub const FROM_DICTIONARY: Percent = 20;
/// These numbers are drawn often anyway, and stay out of the dictionary.
pub const COMMON_NUMBERS: std::ops::RangeInclusive<i128> = -16..=16;
/// The first query after a change repeats the last query before it, which finds stale caches.
pub const REPEAT_QUERY: Percent = 50;
/// How many queries end a program.
pub const FINAL_QUERIES: usize = 2;
/// How many queries end a program when the signature has no probes.
pub const FINAL_QUERIES_WITHOUT_PROBES: usize = 6;
/// A program runs with probes. Some run without, because a probe can hide a bug, as by refreshing a cache.
pub const PROBES: Percent = 92;
