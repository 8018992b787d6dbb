use std::collections::BTreeMap;

/// A map of at most `N` entries.
#[derive(Clone, Debug, Default)]
pub struct BoundedMap<const N: usize>(BTreeMap<u8, u8>);

impl<const N: usize> BoundedMap<N> {
    fn has_room_for(&self, key: u8) -> bool {
        self.0.len() < N || self.0.contains_key(&key)
    }

    /// The old value, or the entry back if the map is full.
    pub fn insert(&mut self, key: u8, value: u8) -> Result<Option<u8>, (u8, u8)> {
        if self.has_room_for(key) { Ok(self.0.insert(key, value)) } else { Err((key, value)) }
    }

    /// The value that `key` has afterwards, or `None` if the map is full.
    pub fn get_or_insert(&mut self, key: u8, value: u8) -> Option<u8> {
        self.has_room_for(key).then(|| *self.0.entry(key).or_insert(value))
    }

    pub fn remove(&mut self, key: &u8) -> Option<u8> {
        self.0.remove(key)
    }

    pub fn get(&self, key: &u8) -> Option<&u8> {
        self.0.get(key)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
