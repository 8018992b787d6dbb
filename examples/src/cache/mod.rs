//! A bounded cache: a map that follows its evictions, against the CLOCK algorithm.
//!
//! It shows `accept`, for a result that the specification leaves open, and `ensures`.

pub mod bugs;
mod clock;
mod model;

pub use clock::Clock;
pub use model::Model;

/// A map of limited size. Which entry makes room for a new one is the cache's own business.
#[mica_fuzz::signature]
pub trait Cache {
    /// An empty cache with room for `capacity` entries.
    #[mica(ensures = result.length() == 0)]
    fn create(#[mica(range = 1..=8)] capacity: usize) -> Self;
    /// Sets the value of `key`, and returns the entry that had to go, if one did.
    #[mica(accept = Model::accept_insert, ensures = self.peek(key) == Some(value))]
    fn insert(&mut self, key: u8, value: u32) -> Option<(u8, u32)>;
    /// The value of `key`, which counts as a use of it.
    #[mica(ensures = result == old(self.peek(key)))]
    fn get(&mut self, key: u8) -> Option<u32>;
    /// The value of `key`, which does not count as a use.
    fn peek(&self, key: u8) -> Option<u32>;
    /// Takes `key` out.
    #[mica(ensures = self.peek(key).is_none())]
    fn remove(&mut self, key: u8) -> Option<u32>;
    /// How many entries it holds.
    fn length(&self) -> usize;
}
