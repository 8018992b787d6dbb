//! A planted fault that needs 4,096 elements.

pub use crate::set::{Model, Set, SetExpr};

/// A set that drops new items once it has 4,096.
pub struct Subject(crate::set::Subject);

impl Set for Subject {
    fn default() -> Self {
        Self(Default::default())
    }
    fn insert(&mut self, item: i32) -> bool {
        self.0.len() < 4096 && self.0.insert(item)
    }
    fn remove(&mut self, item: &i32) -> bool {
        self.0.remove(item)
    }
    fn contains(&self, item: &i32) -> bool {
        self.0.contains(item)
    }
    fn len(&self) -> usize {
        self.0.len()
    }
}
