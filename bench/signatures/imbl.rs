//! imbl's vector against a `VecDeque`.

pub type Model = std::collections::VecDeque<i32>;
pub type Subject = imbl::Vector<i32>;

#[mica_fuzz::signature]
pub trait Sequence {
    fn new() -> Self;
    fn push_front(&mut self, item: i32);
    fn push_back(&mut self, item: i32);
    fn pop_front(&mut self) -> Option<i32>;
    fn pop_back(&mut self) -> Option<i32>;
    fn append(&mut self, other: Self);
    fn get(&self, index: usize) -> Option<&i32>;
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl Sequence for Model {
    fn append(&mut self, other: Self) {
        self.extend(other);
    }
}

#[mica_fuzz::forward]
impl Sequence for Subject {}
