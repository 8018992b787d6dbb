//! How coverage mode shares its time among its stages and among the entries of its corpus.

use std::time::Duration;

use crate::search::rng::Percent;

/// A way to come by the next program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Draws a small program, as random mode does.
    Fresh,
    /// Draws a large program, or builds on one.
    Large,
    /// Changes the calls of an entry.
    Structure,
    /// Changes one literal of an entry.
    Literals,
    /// Follows comparison hints.
    Hints,
    /// Minimizes a program that has found new coverage.
    Admission,
}

impl Stage {
    pub const ALL: [Self; 6] =
        [Self::Fresh, Self::Large, Self::Structure, Self::Literals, Self::Hints, Self::Admission];
}

/// The share of each stage before any has earned anything, in the order of [`Stage::ALL`].
pub type Priors = [f64; Stage::ALL.len()];

/// For a signature in which no call changes a value or makes one from another, such as a parser's.
pub const STATELESS: Priors = [0.07, 0.02, 0.03, 0.43, 0.25, 0.20];
/// For a signature whose values grow, and that takes text or bytes.
pub const STATEFUL_WITH_TEXT: Priors = [0.15, 0.15, 0.15, 0.25, 0.15, 0.15];
/// For any other, such as a collection's.
pub const STATEFUL: Priors = [0.22, 0.42, 0.10, 0.03, 0.12, 0.11];

/// For at least this many trials, every program is drawn afresh.
pub const OPENING_TRIALS: usize = 48;
/// After a new edge, that opening lasts this many times as long as it has so far.
pub const OPENING_GROWTH: usize = 5;
/// Meanwhile, each run of another stage is charged its time this many times over again.
pub const PENALTY_IN_OPENING: u32 = 3;
/// The opening grows up to this many trials.
pub const MOST_OPENING_TRIALS: usize = 5_000;
/// It grows up to this much time.
pub const LONGEST_OPENING: Duration = Duration::from_millis(500);

/// A new edge earns its stage 1, and a new count of an old edge earns this.
pub const EARNED_BY_NEW_COUNT: f64 = 0.1;
/// A streak of matches that is longer than any before it earns this.
pub const EARNED_BY_LONGER_STREAK: f64 = 0.5;
/// A stage's share is at least this part of its prior.
pub const LEAST_FACTOR: f64 = 0.4;
/// A stage's share is at most this many times its prior.
pub const MOST_FACTOR: f64 = 4.0;
/// This is added to what a stage has earned and to what it should have, so that one lucky find moves it little.
pub const INERTIA: f64 = 1.0;
/// The shares are first reviewed after this many seconds.
pub const FIRST_REVIEW: f64 = 0.005;
/// The next review comes when the search has run this many times as long.
pub const REVIEW_GROWTH: f64 = 1.1;
/// It comes after this many seconds at the latest.
pub const LONGEST_BETWEEN_REVIEWS: f64 = 10.0;
/// The part of the past that a review keeps.
pub const MEMORY: f64 = 0.8;
/// A stage with no work saves up its share of at most this many seconds.
pub const MOST_SAVED: f64 = 0.02;

/// A program that makes more calls than this is large.
pub const LARGE_PROGRAM: usize = 500;
/// A large program is made from an entry, and not drawn afresh.
pub const BUILD_ON_ENTRY: Percent = 20;
/// That entry is large itself. Otherwise a small one gets a large loop.
pub const ENTRY_IS_LARGE: Percent = 50;
/// A large program is charged at least one unit of the executor's work for this much time.
pub const NANOSECONDS_PER_WORK: u128 = 200;

/// The entries that are kept in memory, of small programs and again of large ones. All stay on disk.
pub const MOST_ENTRIES: usize = 4096;
/// The programs that may wait to be minimized.
pub const MOST_WAITING_FINDS: usize = 2048;
/// A stored program with more steps than this is minimized when it is read, as one from format 1 needs to be.
pub const MOST_STEPS_OF_MINIMIZED: usize = 12;
/// Of this many entries, the one that has had the least time is mutated.
pub const CONTENDERS: usize = 3;
/// One of the contenders is among the newest entries.
pub const RECENT_CONTENDER: Percent = 50;
/// It is then among this many times a random power of two.
pub const RECENT_ENTRIES: usize = 4;
/// The time of an entry that has no new edge counts this many times.
pub const COST_WITHOUT_NEW_EDGE: u32 = 6;

/// A program that makes more calls than this gets no comparison hints.
pub const MOST_CALLS_FOR_HINTS: usize = 128;
/// The scripts that may wait for the hint stage.
pub const MOST_TASKS: usize = 512;
/// An old entry is mutated before its hints are searched again.
pub const MUTATE_BEFORE_REVISIT: Percent = 50;
/// After this many such searches, half of what has been tried is forgotten.
pub const REVISITS_BETWEEN_FADES: usize = 32;
/// A chain goes on whatever the budgets say while it makes a streak of matches longer, up to this length.
pub const LONGEST_STREAK: u8 = 64;
/// How often a chain may go on from one value, at one location and one depth.
pub const MOST_REPEATS_OF_LINK: u8 = 2;
/// What a link costs of its location's budget of 255, if the code compared two variables. Only a chain can pass a
/// loop over a table.
pub const LINK_COST_WITH_VARIABLE: u8 = 2;
/// The same, if the code compared with a constant and took no other path.
pub const LINK_COST_WITHOUT_BRANCH: u8 = 16;
/// The same, if it did take another path. Coverage has then already judged the hint.
pub const LINK_COST_WITH_BRANCH: u8 = 128;
