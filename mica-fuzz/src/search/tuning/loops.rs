//! How loops are drawn, and programs that join a large value from pieces.

use std::ops::RangeInclusive;

use crate::search::rng::{Percent, Weighted};

/// A small program may hold loops.
pub const SMALL_PROGRAM_HAS_LOOPS: Percent = 10;
/// In a program that may hold loops, a step is a loop of at most medium length.
pub const MEDIUM_LOOP: Percent = 8;
/// How many loops of up to the maximum length a large program holds.
pub const LARGE_LOOPS: [usize; 6] = [1, 1, 1, 2, 2, 3];
/// While such a loop is still due, a step is that loop.
pub const LARGE_LOOP: Percent = 35;

/// What a loop is meant to do to its receiver.
#[derive(Clone, Copy)]
pub enum Purpose {
    Fill,
    Drain,
    AnyChange,
}

pub const FIRST_LOOP: Weighted<Purpose> = Weighted::new(&[(Purpose::Fill, 90), (Purpose::AnyChange, 10)]);
pub const LATER_LOOP: Weighted<Purpose> =
    Weighted::new(&[(Purpose::Fill, 55), (Purpose::Drain, 30), (Purpose::AnyChange, 15)]);

/// Where no method changes a value, a loop is made of lookups, and has at most medium length.
pub const LOOKUPS_FILL: Percent = 30;

/// A loop that drains goes over the keys of the loop before.
pub const DRAIN_SAME_KEYS: Percent = 80;
/// Any other loop goes over the keys of the loop before.
pub const FILL_SAME_KEYS: Percent = 25;

/// How much of an earlier loop such a loop goes over.
#[derive(Clone, Copy)]
pub enum Extent {
    /// The same number of iterations, plus one of [`NEARLY_ALL_OFFSETS`].
    NearlyAll,
    /// Half as many iterations, plus one of [`HALF_OFFSETS`].
    Half,
}

pub const EXTENT: Weighted<Extent> = Weighted::new(&[(Extent::NearlyAll, 7), (Extent::Half, 3)]);
pub const NEARLY_ALL_OFFSETS: [i32; 6] = [0, 0, 0, -1, 1, -2];
pub const HALF_OFFSETS: [u32; 3] = [0, 1, 2];

/// A position in a looped change is the front, which is the one position that exists on every iteration.
pub const AT_FRONT: Percent = 35;
/// The body of a loop gets a second call.
pub const SECOND_CALL: Percent = 20;
/// The second call removes, which keeps the value small while its insides age.
pub const SECOND_CALL_REMOVES: Percent = 50;
/// The second call has the keys of the first.
pub const SECOND_CALL_SAME_KEYS: Percent = 70;

/// A value that a large loop has filled is combined with another.
pub const COMBINE_AFTER_FILL: Percent = 50;
/// A medium loop follows that combination.
pub const LOOP_AFTER_COMBINE: Percent = 60;
/// Each of the three sweeps, which look up what went into a filled value, takes place.
pub const SWEEP: Percent = 45;
/// A sweep also looks up the gaps between the keys.
pub const SWEEP_GAPS: Percent = 30;
/// The most iterations of a sweep whose query reads much of the value.
pub const READING_SWEEP_ITERATIONS: u32 = 40;
/// A filled value is asked for ranges between its keys, where a query takes one.
pub const RANGES_AFTER_FILL: Percent = 75;
/// How many such queries follow the loop.
pub const RANGE_QUERIES: usize = 6;
/// A filled value is drained by a loop.
pub const DRAIN_AFTER_FILL: Percent = 30;
/// A filled value that is not drained is emptied by one call.
pub const EMPTY_AFTER_FILL: Percent = 15;

/// The loop over a hot key has this many iterations, plus one of [`HOT_OFFSETS`].
pub const HOT_ITERATIONS: u32 = 1 << 16;
pub const HOT_OFFSETS: [u32; 6] = [0, 0, 1, 1, 2, 3];
/// The method of that loop may be one that has been seen to add an item on each repeat.
pub const HOT_CALL_PILES_UP: Percent = 15;
/// The ordinary steps before that loop, and those after it.
pub const STEPS_AROUND_HOT_LOOP: RangeInclusive<usize> = 0..=8;

/// A program of at least medium size joins one value from pieces, if the signature can.
pub const FROM_PIECES: Percent = 35;
pub const FEWEST_PIECES: usize = 4;
/// With more pieces, the program would not fit in libFuzzer's usual 4,096 bytes.
pub const MOST_PIECES: usize = 40;
/// A program has at most one piece for this much of its maximum length.
pub const LENGTH_PER_PIECE: usize = 20;
/// A piece after the first has at most the maximum length divided by this, or else a medium length.
pub const LATER_PIECE_DIVISOR: usize = 4;
/// That bound is halved up to this many times, so that the pieces differ in size.
pub const MOST_PIECE_HALVINGS: usize = 8;
/// Each piece of a program has keys of its own.
pub const DISJOINT_PIECES: Percent = 60;
/// Two pieces are joined by the method that the program mostly uses for that.
pub const USUAL_JOIN: Percent = 90;
/// The most loops that grow or trim the whole after a piece has joined it.
pub const MOST_LOOPS_AFTER_JOIN: usize = 2;
/// One more call of any method follows those loops. A program keeps one of these throughout.
pub const CALL_AFTER_JOIN: [Percent; 4] = [0, 0, 20, 60];
