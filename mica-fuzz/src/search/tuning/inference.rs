//! When surveys run, and what they consist of.

use std::ops::RangeInclusive;

use super::sizes::OPENING_PROGRAMS;
use crate::search::rng::Percent;

/// Some surveys that run one after another.
#[derive(Clone, Copy)]
pub struct Round {
    /// How many ordinary programs go before the round.
    pub after: u64,
    /// The episodes for each method that may be a mutator, and is not yet known to be one.
    pub mutation_episodes: usize,
    /// The episodes for each change whose trend is not yet clear.
    pub trend_episodes: usize,
}

/// Trends only matter to loops, so they wait for the end of the opening programs. The later rounds are for what
/// shows only now and then.
pub const ROUNDS: [Round; 4] = [
    Round { after: 0, mutation_episodes: 2, trend_episodes: 0 },
    Round { after: OPENING_PROGRAMS as u64, mutation_episodes: 2, trend_episodes: 6 },
    Round { after: 200, mutation_episodes: 2, trend_episodes: 4 },
    Round { after: 5_000, mutation_episodes: 8, trend_episodes: 8 },
];
/// A round spreads a method's episodes over at least this many surveys, since a constructor's arguments may leave
/// one value with no room for anything.
pub const FEWEST_SURVEYS: usize = 2;
pub const MOST_SURVEYS: usize = 16;
/// With more episodes, a survey would not fit in libFuzzer's usual 4,096 bytes.
pub const MOST_EPISODES: usize = 14;

/// How many different small numbers a survey draws.
pub const SPREAD: usize = 40;
/// An episode begins with a change that leaves its key alone.
pub const SETUP_WITH_OTHER_KEY: Percent = 50;
/// An episode begins with a change that has its key.
pub const SETUP_WITH_SAME_KEY: Percent = 70;

/// How often a witness is called before the subject.
pub const WITNESS_CALLS: RangeInclusive<usize> = 2..=3;
/// How often a subject with no argument is called in a row. Two calls of `pop` may well give equal items.
pub const CALLS_OF_POSSIBLE_PROBE: usize = 5;
/// How often a witness such as `pop` is called, to empty the value before the subject.
pub const DRAINING_CALLS: usize = 6;

/// The weight of a change as the setup of an episode.
pub mod setup_weight {
    /// It has been seen to make a value grow.
    pub const GROWS: usize = 96;
    /// Its trend is unknown, and it takes an item.
    pub const TAKES_ITEM: usize = 16;
    /// Its trend is unknown, and it takes none. Or it takes one, and is not known to change anything.
    pub const OTHER: usize = 1;
}

/// The weight of a method as the witness of an episode.
pub mod witness_weight {
    /// Its answer grows and shrinks with the value. Where no query does, this is for a method that drains.
    pub const MEASURES: usize = 12;
    /// It has always answered the same when it was repeated.
    pub const STEADY: usize = 3;
    /// It changes the value itself, so that most of what it says cannot be used.
    pub const UNSTEADY: usize = 1;
}

/// A trend is clear after this many changes of size.
pub const CLEAR_TREND: u32 = 3;
/// A method shrinks values if that has been seen this many times as often as the opposite.
pub const SHRINKING_MAJORITY: u32 = 4;
/// A query is asked of new values until one kind of answer leads by this many.
pub const CLEAR_LEAD: u32 = 2;
