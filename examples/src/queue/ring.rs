use super::Queue;

/// A buffer whose items wrap around its end. It doubles when full, and a large one halves when mostly empty.
pub struct RingBuffer<T> {
    pub(super) slots: Vec<Option<T>>,
    pub(super) head: usize,
    pub(super) length: usize,
}

const FIRST_CAPACITY: usize = 4;
/// A buffer of this capacity is not worth shrinking.
const KEPT_CAPACITY: usize = 64;

impl<T> RingBuffer<T> {
    /// The slot of the item that has `position` others before it.
    pub(super) fn slot(&self, position: usize) -> usize {
        (self.head + position) % self.slots.len()
    }

    fn items(&self) -> impl Iterator<Item = &T> {
        (0..self.length).filter_map(|position| self.slots[self.slot(position)].as_ref())
    }

    fn resize(&mut self, capacity: usize) {
        self.slots.rotate_left(self.head);
        self.slots.resize_with(capacity, || None);
        self.slots.shrink_to_fit();
        self.head = 0;
    }
}

impl<T: Ord + Clone> Queue<T> for RingBuffer<T> {
    fn create() -> Self {
        Self { slots: vec![None; FIRST_CAPACITY], head: 0, length: 0 }
    }

    fn length(&self) -> usize {
        self.length
    }

    fn is_empty(&self) -> bool {
        self.length == 0
    }

    fn contains(&self, item: &T) -> bool {
        self.items().any(|held| held == item)
    }

    fn to_list(&self) -> Vec<T> {
        self.items().cloned().collect()
    }

    fn enqueue(&mut self, item: T) {
        if self.length == self.slots.len() {
            self.resize(2 * self.length);
        }
        let tail = self.slot(self.length);
        self.slots[tail] = Some(item);
        self.length += 1;
    }

    fn dequeue(&mut self) -> Option<T> {
        let item = self.slots[self.head].take()?;
        self.head = self.slot(1);
        self.length -= 1;
        if self.slots.len() > KEPT_CAPACITY && self.length <= self.slots.len() / 4 {
            self.resize(self.slots.len() / 2);
        }
        Some(item)
    }

    fn peek(&self) -> Option<&T> {
        self.slots[self.head].as_ref()
    }

    fn min(&self) -> Option<&T> {
        self.items().min()
    }
}
