//! The CLOCK algorithm: a hand goes round the slots, and evicts the first entry that has not been used since the
//! hand last passed it.

use std::collections::BTreeMap;

use super::Cache;

#[derive(Clone, Copy)]
struct Entry {
    key: u8,
    value: u32,
    was_used: bool,
}

/// A cache that gives each used entry a second chance.
pub struct Clock {
    slots: Vec<Option<Entry>>,
    /// The slot of each key.
    pub(super) index: BTreeMap<u8, usize>,
    hand: usize,
}

impl Clock {
    /// An empty slot, or else that of the entry to evict.
    fn free_slot(&mut self) -> usize {
        if let Some(empty) = self.slots.iter().position(Option::is_none) {
            return empty;
        }
        loop {
            self.hand = (self.hand + 1) % self.slots.len();
            match &mut self.slots[self.hand] {
                Some(entry) if entry.was_used => entry.was_used = false,
                _ => return self.hand,
            }
        }
    }

    fn entry_mut(&mut self, key: u8) -> Option<&mut Entry> {
        self.slots[*self.index.get(&key)?].as_mut()
    }
}

impl Cache for Clock {
    fn create(capacity: usize) -> Self {
        Self { slots: vec![None; capacity], index: BTreeMap::new(), hand: 0 }
    }

    fn insert(&mut self, key: u8, value: u32) -> Option<(u8, u32)> {
        if let Some(entry) = self.entry_mut(key) {
            *entry = Entry { key, value, was_used: true };
            return None;
        }
        let slot = self.free_slot();
        self.index.insert(key, slot);
        let evicted = self.slots[slot].replace(Entry { key, value, was_used: false })?;
        self.index.remove(&evicted.key);
        Some((evicted.key, evicted.value))
    }

    fn get(&mut self, key: u8) -> Option<u32> {
        let entry = self.entry_mut(key)?;
        entry.was_used = true;
        Some(entry.value)
    }

    fn peek(&self, key: u8) -> Option<u32> {
        self.slots[*self.index.get(&key)?].map(|entry| entry.value)
    }

    fn remove(&mut self, key: u8) -> Option<u32> {
        let slot = self.index.remove(&key)?;
        self.slots[slot].take().map(|entry| entry.value)
    }

    fn length(&self) -> usize {
        self.index.len()
    }
}
