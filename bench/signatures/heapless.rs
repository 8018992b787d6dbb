//! heapless's index map against a `BTreeMap` of bounded size.

use heapless::{Entry, FnvIndexMap};
use models::BoundedMap;

pub type Model = BoundedMap<16>;
pub type Subject = FnvIndexMap<u8, u8, 16>;

#[mica_fuzz::signature]
pub trait Bounded {
    fn default() -> Self;
    fn insert(&mut self, key: u8, value: u8) -> Result<Option<u8>, (u8, u8)>;
    fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8>;
    fn remove(&mut self, key: &u8) -> Option<u8>;
    fn get(&self, key: &u8) -> Option<&u8>;
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl<const N: usize> Bounded for BoundedMap<N> {}

#[mica_fuzz::forward]
impl<const N: usize> Bounded for FnvIndexMap<u8, u8, N> {
    fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8> {
        match self.entry(key) {
            Entry::Occupied(entry) => Some(*entry.get()),
            Entry::Vacant(entry) => entry.insert(value).ok().copied(),
        }
    }
}
