/// A bit set of a fixed length. Writing past the end panics.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<bool>);

impl Bits {
    pub fn with_capacity(bits: usize) -> Self {
        Self(vec![false; bits])
    }

    pub fn grow(&mut self, bits: usize) {
        self.0.resize(bits.max(self.0.len()), false);
    }

    pub fn set(&mut self, bit: usize, enabled: bool) {
        self.0[bit] = enabled;
    }

    pub fn put(&mut self, bit: usize) -> bool {
        std::mem::replace(&mut self.0[bit], true)
    }

    pub fn contains(&self, bit: usize) -> bool {
        self.0.get(bit) == Some(&true)
    }

    pub fn clear(&mut self) {
        self.0.fill(false);
    }

    pub fn count_ones(&self) -> usize {
        self.0.iter().filter(|&&bit| bit).count()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
