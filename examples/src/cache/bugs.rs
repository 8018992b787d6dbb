//! A cache that is wrong on purpose.

use super::{Cache, Clock};

/// `remove` forgets the key but leaves its slot taken, so a later `insert` evicts though there is room.
pub struct LeakyClock(Clock);

impl Cache for LeakyClock {
    fn create(capacity: usize) -> Self {
        Self(Clock::create(capacity))
    }

    fn insert(&mut self, key: u8, value: u32) -> Option<(u8, u32)> {
        self.0.insert(key, value)
    }

    fn get(&mut self, key: u8) -> Option<u32> {
        self.0.get(key)
    }

    fn peek(&self, key: u8) -> Option<u32> {
        self.0.peek(key)
    }

    fn remove(&mut self, key: u8) -> Option<u32> {
        let value = self.0.peek(key);
        self.0.index.remove(&key);
        value
    }

    fn length(&self) -> usize {
        self.0.length()
    }
}
