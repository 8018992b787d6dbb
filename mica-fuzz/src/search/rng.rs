//! The random source of the search: wyrand, seeded by proptest or libFuzzer.
//!
//! The generator has no branch, so it adds nothing to libFuzzer's tables, and it is quick in a debug build.

/// A probability, from 0 to 100.
pub type Percent = usize;

pub struct Rng(u64);

/// One random word, spent a few bits at a time. It is good for choices with 2^48 outcomes in all.
pub struct Dice(u64);

/// Choices, each with its weight. The choices take consecutive ranges of a random number in the order of the
/// table, so reordering a table changes what a seed draws.
pub struct Weighted<T: 'static> {
    entries: &'static [(T, usize)],
    total: usize,
}

impl<T: Copy> Weighted<T> {
    pub const fn new(entries: &'static [(T, usize)]) -> Self {
        let mut total = 0;
        let mut index = 0;
        while index < entries.len() {
            total += entries[index].1;
            index += 1;
        }
        assert!(total > 0, "a table needs a choice with a weight");
        Self { entries, total }
    }

    /// The choice for a random number that was drawn elsewhere.
    pub fn of(&self, number: usize) -> T {
        self.at(number % self.total)
    }

    /// The choice whose range holds `ticket`, which is below the total of the weights.
    #[inline(always)]
    fn at(&self, mut ticket: usize) -> T {
        let mut index = 0;
        while ticket >= self.entries[index].1 {
            ticket -= self.entries[index].1;
            index += 1;
        }
        self.entries[index].0
    }
}

impl Dice {
    /// A number in `0..bound`, or 0 when that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        let product = (self.0 as u128).wrapping_mul(bound as u128);
        self.0 = product as u64;
        (product >> 64) as usize
    }

    #[inline(always)]
    pub fn percent(&mut self, chance: Percent) -> bool {
        self.below(100) < chance
    }

    /// One of `items`, which must not be empty.
    #[inline(always)]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    #[inline(always)]
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x2d35_8dcc_aa6c_78a5);
        let product = (self.0 as u128).wrapping_mul((self.0 ^ 0x8bb8_4b93_962e_acc9) as u128);
        (product >> 64) as u64 ^ product as u64
    }

    #[inline(always)]
    pub fn dice(&mut self) -> Dice {
        Dice(self.word())
    }

    /// 128 random bits.
    pub fn wide(&mut self) -> i128 {
        (self.word() as i128) << 64 | self.word() as i128
    }

    /// A number in `0..bound`, or 0 when that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        self.dice().below(bound)
    }

    /// A number in `low..=high`, or `low` when that is empty.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high.saturating_sub(low) + 1)
    }

    #[inline(always)]
    pub fn within(&mut self, range: std::ops::RangeInclusive<usize>) -> usize {
        self.between(*range.start(), *range.end())
    }

    #[inline(always)]
    pub fn percent(&mut self, chance: Percent) -> bool {
        self.below(100) < chance
    }

    /// 0 half the time, 1 a quarter of the time, and so on.
    pub fn geometric(&mut self) -> usize {
        self.word().trailing_zeros() as usize
    }

    /// A number that is below `scale` half the time, and otherwise below `scale` times a power of two, up to 256.
    pub fn mostly_below(&mut self, scale: usize) -> usize {
        let bound = scale << self.geometric().min(8);
        self.below(bound)
    }

    /// One of `items`, which must not be empty.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// One of `items`, if there is any. It uses up a random word either way.
    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// As [`choose`](Self::choose), for the items of an iterator.
    #[inline(always)]
    pub fn choose_from<I: Iterator + Clone>(&mut self, mut items: I) -> Option<I::Item> {
        let count = items.clone().count();
        items.nth(self.below(count))
    }

    #[inline(always)]
    pub fn weighted<T: Copy>(&mut self, table: &Weighted<T>) -> T {
        table.at(self.below(table.total))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_choice_takes_as_many_tickets_as_its_weight() {
        let table = Weighted::new(&[('a', 2), ('b', 0), ('c', 1), ('a', 1), ('d', 3)]);
        let choices: String = (0..table.total).map(|ticket| table.at(ticket)).collect();
        assert_eq!(choices, "aacaddd");
    }
}
