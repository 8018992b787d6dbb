//! tinyvec's spilling vector against `Vec`.

pub type Model = Vec<i32>;
pub type Subject = tinyvec::TinyVec<[i32; 8]>;

#[mica_fuzz::signature]
pub trait Spilling {
    fn new() -> Self;
    fn push(&mut self, item: i32);
    fn pop(&mut self) -> Option<i32>;
    fn resize(&mut self, #[mica(range = 0..10_000)] len: usize, item: i32);
    fn truncate(&mut self, len: usize);
    fn len(&self) -> usize;
    fn as_slice(&self) -> &[i32];
}

#[mica_fuzz::forward]
impl Spilling for Model {}

#[mica_fuzz::forward]
impl Spilling for Subject {}
