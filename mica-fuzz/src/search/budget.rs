//! Shares the search's work among small and large programs.
//!
//! Each size of program has an account. Every small program pays a little into each, and a large program
//! is drawn when its account is in credit. So the large ones are rare in number but get a steady share.

/// The largest loop, list or string that each tier draws, and the small programs that go before its first.
const TIERS: [(usize, i64); 5] =
    [(70, OPENINGS as i64), (300, 32), (1_100, 200), (5_000, 1_000), (70_000, 50_000)];

/// How many programs of the likeliest kind go first.
pub(crate) const OPENINGS: usize = 12;

/// The work that one small program pays into each account.
const WAGE: i64 = 150;

/// What an ordinary program may draw.
pub(crate) const SMALL: usize = 12;

/// The largest size of all.
pub(crate) const LARGEST: usize = TIERS[TIERS.len() - 1].0;

pub(crate) struct Budget {
    accounts: [i64; TIERS.len()],
    /// No size is over this.
    pub most: usize,
}

/// Leave to draw one program.
#[derive(Clone, Copy)]
pub(crate) struct Grant {
    /// Its largest loop, list or string.
    pub reach: usize,
    tier: Option<usize>,
}

impl Budget {
    pub fn new(most: usize) -> Self {
        Self { accounts: TIERS.map(|(_, delay)| -delay * WAGE), most }
    }

    pub fn grant(&self) -> Grant {
        let tier = self.accounts.iter().rposition(|&account| account > 0);
        Grant { reach: tier.map_or(SMALL, |tier| TIERS[tier].0).min(self.most), tier }
    }

    pub fn charge(&mut self, grant: Grant, cost: u64) {
        match grant.tier {
            // However cheap large programs turn out to be, most programs stay small.
            Some(tier) => self.accounts[tier] -= (cost as i64).max(12 * WAGE),
            None => self.accounts.iter_mut().for_each(|account| *account += WAGE),
        }
    }
}
