//! Imperative queues: linked cells against a ring buffer.
//!
//! It shows `&mut self` methods and borrowed results, with no hints at all.

pub mod bugs;
mod linked;
mod ring;

pub use linked::LinkedQueue;
pub use ring::RingBuffer;

/// A first-in, first-out queue.
#[mica_fuzz::signature]
pub trait Queue<T> {
    /// A queue with nothing in it.
    fn create() -> Self;
    /// How many items it holds.
    fn length(&self) -> usize;
    /// Whether it holds none.
    fn is_empty(&self) -> bool;
    /// Whether it holds `item`.
    fn contains(&self, item: &T) -> bool;
    /// The items, oldest first.
    fn to_list(&self) -> Vec<T>;
    /// Adds `item` at the back.
    fn enqueue(&mut self, item: T);
    /// Takes the oldest item out.
    fn dequeue(&mut self) -> Option<T>;
    /// The oldest item.
    fn peek(&self) -> Option<&T>;
    /// The least item.
    fn min(&self) -> Option<&T>;
}
