//! tinyvec's array-backed vector against `Vec`.

#[cfg(feature = "fixed")]
use tinyvec::ArrayVec;
#[cfg(not(feature = "fixed"))]
use tinyvec::ArrayishVec as ArrayVec;

const CAPACITY: usize = 8;
pub type Model = Vec<i32>;
pub type Subject = ArrayVec<[i32; CAPACITY]>;

#[mica_fuzz::signature]
pub trait Array {
    fn new() -> Self;
    #[mica(requires = self.len() < CAPACITY)]
    fn push(&mut self, item: i32);
    fn pop(&mut self) -> Option<i32>;
    fn swap_remove(&mut self, index: usize) -> i32;
    fn truncate(&mut self, len: usize);
    fn len(&self) -> usize;
    fn as_slice(&self) -> &[i32];
}

#[mica_fuzz::forward]
impl Array for Model {}

#[mica_fuzz::forward]
impl Array for Subject {}
