//! roaring's 64-bit set against a `BTreeSet`.

pub type Model = std::collections::BTreeSet<u64>;
pub type Subject = roaring::RoaringTreemap;

#[mica_fuzz::signature]
pub trait Treemap {
    fn new() -> Self;
    fn insert(&mut self, value: u64) -> bool;
    fn remove(&mut self, value: u64) -> bool;
    fn contains(&self, value: u64) -> bool;
    fn len(&self) -> u64;
    fn first_from(&self, value: u64) -> Option<u64>;
}

#[mica_fuzz::forward]
impl Treemap for Model {
    fn remove(&mut self, value: u64) -> bool {
        self.remove(&value)
    }
    fn contains(&self, value: u64) -> bool {
        self.contains(&value)
    }
    fn len(&self) -> u64 {
        self.len() as u64
    }
    fn first_from(&self, value: u64) -> Option<u64> {
        self.range(value..).next().copied()
    }
}

#[mica_fuzz::forward]
impl Treemap for Subject {
    fn first_from(&self, value: u64) -> Option<u64> {
        let mut values = self.iter();
        values.advance_to(value);
        values.next()
    }
}
