//! circular-buffer against a `VecDeque`.

use circular_buffer::CircularBuffer;
use models::Ring;

pub type Model = Ring<8>;
pub type Subject = CircularBuffer<8, i32>;

#[mica_fuzz::signature]
pub trait Buffer {
    fn default() -> Self;
    fn push_back(&mut self, item: i32);
    fn push_front(&mut self, item: i32);
    fn pop_back(&mut self) -> Option<i32>;
    fn pop_front(&mut self) -> Option<i32>;
    fn eq(&self, other: &Self) -> bool;
    fn len(&self) -> usize;
    fn to_vec(&self) -> Vec<i32>;
}

#[mica_fuzz::forward]
impl<const N: usize> Buffer for Ring<N> {}

#[mica_fuzz::forward]
impl<const N: usize> Buffer for CircularBuffer<N, i32> {}
