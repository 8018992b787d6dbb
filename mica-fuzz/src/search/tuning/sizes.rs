//! How large programs are. A maximum length, `max_len`, bounds every loop, list and string of one program.

use std::ops::RangeInclusive;

use crate::search::rng::Weighted;

/// The maximum length in an ordinary program.
pub const SMALL_MAX_LEN: usize = 12;
/// The most iterations of a call that probably goes over the whole value each time.
pub const MEDIUM_MAX_LEN: usize = 300;
/// The maximum length in the largest size class.
pub const LARGEST_MAX_LEN: usize = LARGE_CLASSES[LARGE_CLASSES.len() - 1].max_len;

/// A search opens with this many programs of the kind that finds most bugs.
pub const OPENING_PROGRAMS: usize = 12;

/// The steps of an opening program.
pub const OPENING_STEPS: RangeInclusive<usize> = 48..=63;
/// The steps of an ordinary program.
pub const STEPS: RangeInclusive<usize> = 8..=63;
/// The steps of a program whose maximum length is over [`MEDIUM_MAX_LEN`].
pub const STEPS_WHEN_LARGE: RangeInclusive<usize> = 8..=32;

/// A size class above the small one.
pub struct LargeClass {
    pub max_len: usize,
    /// How many small programs go before the first program of this class.
    pub delay: i64,
    /// The work that this class may do for each small program. A small program itself does about 70.
    pub share: i64,
}

pub const LARGE_CLASSES: [LargeClass; 6] = [
    LargeClass { max_len: 70, delay: OPENING_PROGRAMS as i64, share: 40 },
    LargeClass { max_len: 300, delay: 32, share: 80 },
    LargeClass { max_len: 1_100, delay: 200, share: 200 },
    LargeClass { max_len: 5_000, delay: 600, share: 1_200 },
    LargeClass { max_len: 20_000, delay: 10_000, share: 800 },
    LargeClass { max_len: 70_000, delay: 30_000, share: 1_200 },
];

/// A program with a hot key waits as long as the largest class does, since its loop is as long. After that, one comes
/// for each this many small programs.
pub const HOT_KEY_INTERVAL: i64 = 1_500;
/// The maximum length that a search must allow for that loop.
pub const HOT_KEY_MAX_LEN: usize = (1 << 16) + 3;

/// A large program costs at least this many shares, so most programs stay small even when large ones are cheap.
pub const FEWEST_SHARES_CHARGED: i64 = 8;

/// The maximum length of a program that the proptest strategy draws.
pub const STRATEGY_MAX_LENS: Weighted<usize> = Weighted::new(&[(300, 1), (70, 3), (SMALL_MAX_LEN, 28)]);
