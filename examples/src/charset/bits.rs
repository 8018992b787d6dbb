use super::CharSet;

/// One bit for each character, in four words.
#[derive(Clone, Copy)]
pub struct BitSet(pub(super) [u64; 4]);

/// The character of a bit in a word.
pub(super) fn character(word: usize, bit: u32) -> u8 {
    64 * word as u8 + bit as u8
}

impl BitSet {
    pub(super) fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| combine(self.0[word], other.0[word])))
    }
}

impl CharSet for BitSet {
    fn empty() -> Self {
        Self([0; 4])
    }

    fn add(&self, character: u8) -> Self {
        self.union(&Self::singleton(character))
    }

    fn singleton(character: u8) -> Self {
        let mut words = [0; 4];
        words[usize::from(character / 64)] = 1 << (character % 64);
        Self(words)
    }

    fn remove(&self, character: u8) -> Self {
        self.diff(&Self::singleton(character))
    }

    fn union(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    fn intersect(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    fn disjoint(&self, other: &Self) -> bool {
        self.intersect(other).0 == [0; 4]
    }

    fn diff(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    fn cardinal(&self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    fn elements(&self) -> Vec<u8> {
        let mut members = Vec::new();
        for (word, mut bits) in self.0.into_iter().enumerate() {
            while bits != 0 {
                members.push(character(word, bits.trailing_zeros()));
                bits &= bits - 1;
            }
        }
        members
    }

    fn min(&self) -> Option<u8> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(character(word, self.0[word].trailing_zeros()))
    }

    fn max(&self) -> Option<u8> {
        let word = self.0.iter().rposition(|&bits| bits != 0)?;
        Some(character(word, self.0[word].ilog2()))
    }
}
