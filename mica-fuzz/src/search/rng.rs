//! The random source of the search: wyrand, seeded by proptest or libFuzzer.
//!
//! It has no branch, so it adds nothing to libFuzzer's tables, and it is quick in a debug build.

pub struct Rng(u64);

/// One random word, spent a few bits at a time. It is good for choices with 2^48 outcomes in all.
pub struct Dice(u64);

impl Dice {
    /// A number in `0..bound`, or 0 when that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        let product = (self.0 as u128).wrapping_mul(bound as u128);
        self.0 = product as u64;
        (product >> 64) as usize
    }

    #[inline(always)]
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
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

    pub fn wide(&mut self) -> i128 {
        (self.word() as i128) << 64 | self.word() as i128
    }

    /// A number in `0..bound`, or 0 when that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        self.dice().below(bound)
    }

    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high.saturating_sub(low) + 1)
    }

    #[inline(always)]
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// 0 half the time, 1 a quarter of the time, and so on.
    pub fn geometric(&mut self) -> usize {
        self.word().trailing_zeros() as usize
    }

    /// One of `items`, which must not be empty.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn choose<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }
}
