//! How much effort the shrinker spends, and where.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::search::rng::Percent;

/// The most candidates that one shrinker runs.
pub const MOST_RUNS: usize = 30_000;
/// The most candidates that are listed for a caller that tests them itself.
pub const MOST_LISTED: usize = 2000;
/// Only this many nodes of a step are simplified one by one. A longer list is simplified as a whole.
pub const NODES_PER_STEP: usize = 200;
/// A number falls at most this often before the other passes get their turn. One that is tied to another may fall
/// by tiny steps for ever.
pub const MOST_FALLS: usize = 16;
/// Pairs of calls are many, so a script with more calls than this skips the passes that edit two.
pub const MOST_CALLS_FOR_PAIRS: usize = 16;
/// The most operands of a removed call that are tried in place of its result.
pub const MOST_BYPASSES: usize = 3;
/// The most earlier variables that are tried for one operand.
pub const MOST_SOURCES: usize = 24;

/// The most runs of one length that are taken out of a list or text, besides the last.
pub const RUNS_PER_LENGTH: usize = 32;
/// The most lists and texts of a script that are edited together with other arguments.
pub const MOST_SEQUENCES: usize = 64;
/// In a list or text of at most this many items, each position is worth a try.
pub const SHORT_SEQUENCE: usize = 64;
/// The items of a list are moved to this many later lists.
pub const MOVE_PARTNERS: usize = 2;
/// Shared runs are removed only if a list or text has at most this many others to share them with.
pub const MOST_RELATED: usize = 12;
/// If at most this many others share a run, it is also removed from each of them alone.
pub const MOST_SINGLE_PARTNERS: usize = 3;
/// The most distinct characters that are replaced, in one text or in all together.
pub const MOST_CHARACTERS: usize = 16;
/// The most items or fields that are put in order by swapping.
pub const MOST_SWAPPED_PARTS: usize = 16;
/// Numbers are moved together only once at most this many could be simpler.
pub const MOST_NUMBERS: usize = 24;
/// Up to this many distinct values, every two are lowered together.
pub const MOST_VALUES_FOR_PAIRS: usize = 6;
/// A number gives to this many numbers after it, and as many before it.
pub const SUM_PARTNERS: usize = 3;

/// A run that takes longer than this is slow.
pub const SLOW_RUN: Duration = Duration::from_millis(1);
/// There is no random walk while this many of the last 32 runs were slow. A busy machine delays only a few quick
/// runs, so what they shrink to does not depend on the clock.
pub const SLOW_RUNS_OF_32: u32 = 10;
/// The runs that look for a failing script with other calls, without which there is no random walk.
pub const SCOUTING_RUNS: usize = 60;
/// The random walk applies to a script with this many calls.
pub const WALK_CALLS: RangeInclusive<usize> = 3..=24;
/// The fewest and the most candidates of one walk. A longer script has more neighbours, and gets more.
pub const WALK_ATTEMPTS: RangeInclusive<usize> = 600..=5_000;
/// A move of the walk first removes a call, and its mutations then try to make up for the loss.
pub const WALK_REMOVES_CALL: Percent = 50;
/// How many small mutations a move makes.
pub const WALK_MUTATIONS: RangeInclusive<usize> = 1..=2;
/// A candidate may have this many calls more than the best script, and still be tested.
pub const WALK_TESTED_EXCESS: usize = 2;
/// A failing candidate may have this many calls more than the best script, and still be moved to.
pub const WALK_ACCEPTED_EXCESS: usize = 1;
