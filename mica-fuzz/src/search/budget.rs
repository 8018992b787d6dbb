//! Shares the search's work among small and large programs.
//!
//! Each size of program has an account. Every small program pays a little into each, and a large program
//! is drawn when its account is in credit. So the large ones are rare in number but get a steady share.

struct Tier {
    /// Its largest loop, list or string.
    max_len: usize,
    /// The small programs that go before its first.
    delay: i64,
    /// The work that each small program pays in. One small program is about 70.
    wage: i64,
}

const TIERS: [Tier; 6] = [
    Tier { max_len: 70, delay: OPENING_PROGRAMS as i64, wage: 40 },
    Tier { max_len: 300, delay: 32, wage: 80 },
    Tier { max_len: 1_100, delay: 200, wage: 200 },
    Tier { max_len: 5_000, delay: 600, wage: 1_200 },
    Tier { max_len: 20_000, delay: 10_000, wage: 800 },
    Tier { max_len: 70_000, delay: 30_000, wage: 1_200 },
];

/// How many programs of the likeliest kind go first.
pub(crate) const OPENING_PROGRAMS: usize = 12;

/// What an ordinary program may draw.
pub(crate) const SMALL_MAX_LEN: usize = 12;

/// The largest size of all.
pub(crate) const LARGEST_MAX_LEN: usize = TIERS[TIERS.len() - 1].max_len;

pub(crate) struct Budget {
    accounts: [i64; TIERS.len()],
    /// No size is over this.
    pub max_len: usize,
}

/// Leave to draw one program.
#[derive(Clone, Copy)]
pub(crate) struct SizeClass {
    /// Its largest loop, list or string.
    pub max_len: usize,
    tier: Option<usize>,
}

impl SizeClass {
    pub const SMALL: Self = Self { max_len: SMALL_MAX_LEN, tier: None };
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Budget {
    pub fn new(most: usize) -> Self {
        Self { accounts: TIERS.map(|tier| -tier.delay * tier.wage), max_len: most }
    }

    pub fn next_class(&self) -> SizeClass {
        // A tier that `most` cuts down to the size of the one below would only repeat it.
        let open =
            1 + TIERS.iter().take_while(|tier| tier.max_len < self.max_len).count().min(TIERS.len() - 1);
        let tier = self.accounts[..open].iter().rposition(|&account| account > 0);
        SizeClass { max_len: tier.map_or(SMALL_MAX_LEN, |tier| TIERS[tier].max_len).min(self.max_len), tier }
    }

    pub fn charge(&mut self, grant: SizeClass, cost: u64) {
        match grant.tier {
            // However cheap large programs turn out to be, most programs stay small.
            Some(tier) => self.accounts[tier] -= (cost as i64).max(8 * TIERS[tier].wage),
            None => self.accounts.iter_mut().zip(&TIERS).for_each(|(account, tier)| *account += tier.wage),
        }
    }
}
