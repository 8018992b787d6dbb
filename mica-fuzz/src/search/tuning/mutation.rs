//! How coverage mode changes a script from the corpus.

use std::ops::RangeInclusive;

use crate::search::rng::{Percent, Weighted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mutation {
    /// Inserts up to this many new calls.
    InsertCalls(usize),
    /// Inserts a new loop, and a few calls after it.
    InsertLoop,
    RemoveSteps,
    DuplicateSteps,
    ToggleProbes,
    /// Makes one of [`SMALL_MUTATIONS`].
    Small,
    /// Draws one argument anew, or changes it a little.
    RedrawArgument,
    /// Gives one operand another variable.
    RewireOperand,
    /// Calls another method with the same kind of result.
    ReplaceCall,
    MoveStep,
    /// Changes the iterations of one loop.
    ResizeLoop,
}

/// The mutations of the structure stage. Entries are minimized, so most of these add calls.
pub const MUTATIONS: Weighted<Mutation> = Weighted::new(&[
    (Mutation::InsertCalls(2), 22),
    (Mutation::InsertCalls(24), 28),
    (Mutation::InsertLoop, 5),
    (Mutation::RemoveSteps, 5),
    (Mutation::DuplicateSteps, 10),
    (Mutation::ToggleProbes, 1),
    (Mutation::Small, 29),
]);
/// One change of structure is a geometric number of these mutations, up to this many.
pub const MOST_STACKED: usize = 4;

/// The mutations that touch one call. The shrinker's random walk uses these too.
pub const SMALL_MUTATIONS: Weighted<Mutation> = Weighted::new(&[
    (Mutation::RedrawArgument, 4),
    (Mutation::RewireOperand, 3),
    (Mutation::ReplaceCall, 2),
    (Mutation::InsertCalls(1), 1),
    (Mutation::MoveStep, 1),
    (Mutation::ResizeLoop, 1),
]);

/// Scripts stop growing at this many steps. A longer one is slow to run and no likelier to fail.
pub const LONG_SCRIPT: usize = 128;

/// New steps go at the end, where all the state that made the script interesting is.
pub const INSERT_AT_END: Percent = 45;
/// In coverage mode they go there first of all, straight after the call that earned the entry its place.
pub const AIM_AT_END: Percent = 30;
/// The number of new calls is one, plus a geometric number times one of these.
pub const INSERTED_CALLS_FACTOR: RangeInclusive<usize> = 1..=3;
/// How many calls follow a new loop.
pub const CALLS_AFTER_LOOP: RangeInclusive<usize> = 0..=7;
/// Later steps use the result of a new call in place of its operand, which matters in a persistent interface.
pub const USE_NEW_VERSION: Percent = 70;
/// A removal takes one step, and not a run of them.
pub const REMOVE_ONE_STEP: Percent = 50;
/// The users of a removed result get one of the first this many operands of the removed call.
pub const BYPASS_OPERANDS: usize = 2;
/// How many methods are drawn in search of one that can replace a call.
pub const REPLACEMENT_TRIES: usize = 8;
/// The replacement keeps a given operand.
pub const KEEP_OPERAND: Percent = 80;
/// How many steps are drawn in search of an argument that a mutation applies to.
pub const SITE_TRIES: usize = 6;

/// A list, tuple or struct that is redrawn becomes another of the script, as it is or changed in one part.
pub const TO_EARLIER_KEY: Percent = 35;
/// A list that is redrawn gains an item.
pub const INSERT_ITEM: Percent = 50;
/// A list that gains no item loses one.
pub const REMOVE_ITEM: Percent = 50;
/// An integer that is redrawn moves by one of [`NEIGHBOUR_OFFSETS`].
pub const TO_NEIGHBOUR: Percent = 20;
pub const NEIGHBOUR_OFFSETS: [i128; 2] = [1, -1];

/// How the iterations of a loop change.
#[derive(Clone, Copy)]
pub enum Resize {
    More(u32),
    /// By one of [`FEWER_ITERATIONS`].
    Fewer,
    Halve,
    PastPowerOfTwo,
}

pub const RESIZE: Weighted<Resize> = {
    use Resize::*;
    Weighted::new(&[(More(1), 1), (More(2), 1), (Fewer, 1), (Halve, 1), (PastPowerOfTwo, 1)])
};
pub const FEWER_ITERATIONS: RangeInclusive<usize> = 1..=3;

/// When libFuzzer asks for a shorter input, an argument is simplified. Otherwise steps are removed.
pub const REDUCE_ARGUMENT: Percent = 25;
/// The argument becomes one of its first this many simplifications.
pub const REDUCTIONS: usize = 16;
