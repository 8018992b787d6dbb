//! fixedbitset against a `Vec<bool>`.

pub type Model = models::Bits;
pub type Subject = fixedbitset::FixedBitSet;

#[mica_fuzz::signature]
pub trait BitSet {
    fn with_capacity(#[mica(range = 0..10_000)] bits: usize) -> Self;
    fn grow(&mut self, #[mica(range = 0..10_000)] bits: usize);
    fn set(&mut self, bit: usize, enabled: bool);
    fn put(&mut self, bit: usize) -> bool;
    fn contains(&self, bit: usize) -> bool;
    fn clear(&mut self);
    fn count_ones(&self) -> usize;
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl BitSet for Model {}

#[mica_fuzz::forward]
impl BitSet for Subject {
    fn count_ones(&self) -> usize {
        self.count_ones(..)
    }
}
