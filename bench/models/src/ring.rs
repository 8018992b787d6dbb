use std::collections::VecDeque;

/// A queue of at most `N` items. A push onto a full one drops the item at the other end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ring<const N: usize>(VecDeque<i32>);

impl<const N: usize> Ring<N> {
    pub fn push_back(&mut self, item: i32) {
        self.0.push_back(item);
        if self.0.len() > N {
            self.0.pop_front();
        }
    }

    pub fn push_front(&mut self, item: i32) {
        self.0.push_front(item);
        self.0.truncate(N);
    }

    pub fn pop_back(&mut self) -> Option<i32> {
        self.0.pop_back()
    }

    pub fn pop_front(&mut self) -> Option<i32> {
        self.0.pop_front()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn to_vec(&self) -> Vec<i32> {
        self.0.iter().copied().collect()
    }
}
