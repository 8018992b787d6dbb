//! Planted bugs in the ring buffer.

use self::Bug::*;
use super::{Queue, RingBuffer};

crate::planted::bugs! {
    /// Growing extends the buffer without unwrapping the items.
    GrowWhileWrapped,
    /// Shrinking moves the items to the front, and keeps the old head.
    ShrinkKeepsHead,
    /// `contains` searches from the head to the buffer's end, and misses the items that wrapped.
    ContainsStopsAtEnd,
    /// `to_list` walks until the head meets the tail, so a full buffer looks empty.
    FullLooksEmpty,
    /// `peek` reads at a count of dequeues that is never wrapped.
    UnwrappedPeek,
    /// The minimum is cached. `dequeue` clears the cache, and `enqueue` takes that for an empty queue.
    StaleMinimum,
    /// The length is reported through 16 bits.
    ShortLength,
}

/// The ring buffer, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy {
    ring: RingBuffer<i32>,
    /// The head, had it never wrapped since the last resize.
    front: usize,
    /// The minimum, if it is known.
    least: Option<i32>,
}

impl Queue<i32> for Buggy {
    fn create() -> Self {
        Self { ring: RingBuffer::create(), front: 0, least: None }
    }

    fn length(&self) -> usize {
        if has(ShortLength) { usize::from(self.ring.length as u16) } else { self.ring.length }
    }

    fn is_empty(&self) -> bool {
        self.ring.is_empty()
    }

    fn contains(&self, item: &i32) -> bool {
        let ring = &self.ring;
        if has(ContainsStopsAtEnd) {
            ring.slots[ring.head..].contains(&Some(*item))
        } else {
            ring.contains(item)
        }
    }

    fn to_list(&self) -> Vec<i32> {
        let ring = &self.ring;
        if !has(FullLooksEmpty) {
            return ring.to_list();
        }
        let slots = (0..).map(|position| ring.slot(position));
        slots.take_while(|&slot| slot != ring.slot(ring.length)).filter_map(|slot| ring.slots[slot]).collect()
    }

    fn enqueue(&mut self, item: i32) {
        let ring = &mut self.ring;
        if ring.length == ring.slots.len() {
            self.front = 0;
            if has(GrowWhileWrapped) {
                ring.slots.resize(2 * ring.length, None);
            }
        }
        ring.enqueue(item);
        self.least = Some(self.least.map_or(item, |least| least.min(item)));
    }

    fn dequeue(&mut self) -> Option<i32> {
        let capacity = self.ring.slots.len();
        let head = self.ring.slot(1);
        let item = self.ring.dequeue()?;
        self.front += 1;
        self.least.take_if(|least| *least == item);
        if self.ring.slots.len() < capacity {
            self.front = 0;
            if has(ShrinkKeepsHead) {
                self.ring.head = head % self.ring.slots.len();
            }
        }
        Some(item)
    }

    fn peek(&self) -> Option<&i32> {
        if has(UnwrappedPeek) { self.ring.slots.get(self.front)?.as_ref() } else { self.ring.peek() }
    }

    fn min(&self) -> Option<&i32> {
        if has(StaleMinimum) && self.least.is_some() { self.least.as_ref() } else { self.ring.min() }
    }
}
