//! The model: a map with no policy of its own.

use std::collections::BTreeMap;

use super::Cache;

/// It evicts whatever the cache under test evicted.
pub struct Model {
    capacity: usize,
    entries: BTreeMap<u8, u32>,
}

impl Model {
    /// Whether a cache may evict this for `key`. If so, the model does the same.
    pub fn accept_insert(&mut self, key: u8, value: u32, evicted: &Option<(u8, u32)>) -> bool {
        let needs_room = self.entries.len() == self.capacity && !self.entries.contains_key(&key);
        let is_allowed = match evicted {
            None => !needs_room,
            Some((old_key, old_value)) => needs_room && self.entries.remove(old_key) == Some(*old_value),
        };
        self.entries.insert(key, value);
        is_allowed
    }
}

impl Cache for Model {
    fn create(capacity: usize) -> Self {
        Self { capacity, entries: BTreeMap::new() }
    }

    fn insert(&mut self, _key: u8, _value: u32) -> Option<(u8, u32)> {
        unimplemented!("`accept_insert` stands in for this")
    }

    fn get(&mut self, key: u8) -> Option<u32> {
        self.peek(key)
    }

    fn peek(&self, key: u8) -> Option<u32> {
        self.entries.get(&key).copied()
    }

    fn remove(&mut self, key: u8) -> Option<u32> {
        self.entries.remove(&key)
    }

    fn length(&self) -> usize {
        self.entries.len()
    }
}
