//! A planted bug in the tree.

use super::tree::least;
use super::{BstSet, Set};

/// A tree whose `remove` forgets the right child of the node that takes the removed one's place.
pub struct LossySet<T>(BstSet<T>);

impl<T: Ord + Clone> Set<T> for LossySet<T> {
    fn empty() -> Self {
        Self(BstSet::empty())
    }

    fn insert(&mut self, value: T) -> bool {
        self.0.insert(value)
    }

    fn remove(&mut self, value: &T) -> bool {
        if let Some(node) = self.0.link_to(value)
            && let Some(successor) = least(&mut node.right)
        {
            drop(BstSet { root: successor.right.take() });
        }
        self.0.remove(value)
    }

    fn contains(&self, value: &T) -> bool {
        self.0.contains(value)
    }

    fn union(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0))
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
