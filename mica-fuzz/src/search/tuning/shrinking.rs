//! How much effort the shrinker spends, and where.

use std::ops::RangeInclusive;

use crate::search::rng::Percent;

/// The most candidates that one shrinker tests.
pub const MOST_ATTEMPTS: usize = 30_000;
/// The most candidates that are listed for a caller that tests them itself.
pub const MOST_LISTED: usize = 2000;
/// Only this many nodes of a step are simplified one by one. A longer list is simplified as a whole.
pub const NODES_PER_STEP: usize = 200;
/// Pairs of calls are many, so a script with more calls than this skips the passes that edit two.
pub const MOST_CALLS_FOR_PAIRS: usize = 16;
/// The most operands of a removed call that are tried in place of its result.
pub const MOST_BYPASSES: usize = 3;
/// The most earlier variables that are tried for one operand.
pub const MOST_SOURCES: usize = 24;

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
