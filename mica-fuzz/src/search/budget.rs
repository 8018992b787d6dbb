//! Shares the search's work among the size classes.
//!
//! Each large class has an account. Every small program pays the class's share into it, and a large program
//! is drawn when its account is in credit. So large programs are rare, but get a steady share of the work.

use super::tuning::sizes::{
    FEWEST_SHARES_CHARGED, HOT_KEY_INTERVAL, HOT_KEY_MAX_LEN, LARGE_CLASSES, SMALL_MAX_LEN,
};

pub(crate) struct Budget {
    accounts: [i64; LARGE_CLASSES.len()],
    /// How many small programs go before the next one with a hot key. The work of that says little, since its value
    /// mostly stays small.
    until_hot_key: i64,
    /// No class gets a maximum length over this.
    pub max_len: usize,
}

/// How large one program may be, and which account pays for it.
#[derive(Clone, Copy)]
pub(crate) struct SizeClass {
    /// The bound on every loop, list and string of the program.
    pub max_len: usize,
    /// Whether the program is a small one, apart from one long loop whose arguments stay the same.
    pub has_hot_key: bool,
    /// The position in [`LARGE_CLASSES`], unless the program is small or has a hot key.
    large: Option<usize>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Budget {
    pub fn new(max_len: usize) -> Self {
        let until_hot_key = LARGE_CLASSES[LARGE_CLASSES.len() - 1].delay + HOT_KEY_INTERVAL;
        Self { accounts: LARGE_CLASSES.map(|class| -class.delay * class.share), until_hot_key, max_len }
    }

    /// The class of the next program, which is the largest one in credit.
    pub fn next_class(&self) -> SizeClass {
        if self.until_hot_key <= 0 && self.max_len >= HOT_KEY_MAX_LEN {
            return SizeClass { max_len: HOT_KEY_MAX_LEN, has_hot_key: true, large: None };
        }
        // The first class that reaches the limit is cut down to it. Those above would only repeat that class.
        let below_limit = LARGE_CLASSES.iter().take_while(|class| class.max_len < self.max_len).count();
        let open_classes = LARGE_CLASSES.len().min(below_limit + 1);
        let large = self.accounts[..open_classes].iter().rposition(|&account| account > 0);
        let max_len = large.map_or(SMALL_MAX_LEN, |index| LARGE_CLASSES[index].max_len);
        SizeClass { max_len: max_len.min(self.max_len), has_hot_key: false, large }
    }

    /// The class of the next large program, as if small ones had run until it was due.
    pub fn next_large_class(&mut self) -> SizeClass {
        loop {
            let class = self.next_class();
            if class.large.is_some() || class.has_hot_key {
                return class;
            }
            self.charge(class, 0);
        }
    }

    /// Accounts for a program of `class` that has run and done this much `work`.
    pub fn charge(&mut self, class: SizeClass, work: u64) {
        if class.has_hot_key {
            self.until_hot_key = HOT_KEY_INTERVAL;
            return;
        }
        if let Some(index) = class.large {
            let least = FEWEST_SHARES_CHARGED * LARGE_CLASSES[index].share;
            self.accounts[index] -= least.max(work as i64);
            return;
        }
        self.until_hot_key -= 1;
        for (account, class) in self.accounts.iter_mut().zip(&LARGE_CLASSES) {
            *account += class.share;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The maximum lengths of the first 100,000 programs, if each does the same `work`.
    fn max_lens(limit: usize, work: u64) -> Vec<usize> {
        let mut budget = Budget::new(limit);
        let mut next = || {
            let class = budget.next_class();
            budget.charge(class, work);
            class.max_len
        };
        (0..100_000).map(|_| next()).collect()
    }

    fn count(max_lens: &[usize], wanted: usize) -> i64 {
        max_lens.iter().filter(|&&max_len| max_len == wanted).count() as i64
    }

    #[test]
    fn each_class_waits_for_its_delay_and_then_gets_its_share() {
        const WORK: i64 = 50_000;
        let max_lens = max_lens(usize::MAX, WORK as u64);
        for class in &LARGE_CLASSES {
            let first = max_lens.iter().position(|&max_len| max_len == class.max_len).unwrap();
            assert_eq!(count(&max_lens[..first], SMALL_MAX_LEN), class.delay + 1);
            let earned = (count(&max_lens, SMALL_MAX_LEN) - class.delay) * class.share;
            let spent = count(&max_lens, class.max_len) * WORK;
            assert!((earned - spent).abs() <= WORK, "{spent} of {earned} at {}", class.max_len);
        }
    }

    #[test]
    fn most_programs_are_small_even_if_large_ones_cost_nothing() {
        assert!(count(&max_lens(usize::MAX, 0), SMALL_MAX_LEN) > 50_000);
    }

    #[test]
    fn the_limit_cuts_one_class_down_and_closes_those_above() {
        let mut max_lens = max_lens(500, 1000);
        max_lens.sort_unstable();
        max_lens.dedup();
        assert_eq!(max_lens, [SMALL_MAX_LEN, 70, 300, 500]);
    }
}
