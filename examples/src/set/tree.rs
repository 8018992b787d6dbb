use std::cmp::Ordering;

use super::Set;

/// A set as an unbalanced binary search tree. Nothing here recurses, since ascending keys make it a chain.
pub struct BstSet<T> {
    pub(super) root: Link<T>,
}

pub(super) type Link<T> = Option<Box<Node<T>>>;

pub(super) struct Node<T> {
    pub value: T,
    pub left: Link<T>,
    pub right: Link<T>,
}

impl<T: Ord> BstSet<T> {
    /// The link that holds `value`, or the empty one where it would go.
    pub(super) fn link_to(&mut self, value: &T) -> &mut Link<T> {
        let mut link = &mut self.root;
        while link.as_ref().is_some_and(|node| node.value != *value) {
            let node = link.as_mut().expect("just seen");
            link = if *value < node.value { &mut node.left } else { &mut node.right };
        }
        link
    }

    /// The members, parents first, so that inserting them in this order gives the same shape.
    pub(super) fn members(&self) -> impl Iterator<Item = &T> {
        let mut stack: Vec<_> = self.root.iter().collect();
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            stack.extend(node.left.iter().chain(&node.right));
            Some(&node.value)
        })
    }
}

/// The link to the least node under `link`.
pub(super) fn least<T>(mut link: &mut Link<T>) -> &mut Link<T> {
    while link.as_ref().is_some_and(|node| node.left.is_some()) {
        link = &mut link.as_mut().expect("just seen").left;
    }
    link
}

impl<T: Ord + Clone> Set<T> for BstSet<T> {
    fn empty() -> Self {
        Self { root: None }
    }

    fn insert(&mut self, value: T) -> bool {
        let link = self.link_to(&value);
        let new = link.is_none();
        if new {
            *link = Some(Box::new(Node { value, left: None, right: None }));
        }
        new
    }

    fn remove(&mut self, value: &T) -> bool {
        let link = self.link_to(value);
        let Some(mut node) = link.take() else { return false };
        let next = least(&mut node.right);
        *link = match next.take() {
            None => node.left,
            Some(successor) => {
                *next = successor.right;
                node.value = successor.value;
                Some(node)
            }
        };
        true
    }

    fn contains(&self, value: &T) -> bool {
        let mut link = &self.root;
        while let Some(node) = link {
            link = match value.cmp(&node.value) {
                Ordering::Less => &node.left,
                Ordering::Equal => return true,
                Ordering::Greater => &node.right,
            };
        }
        false
    }

    fn union(&self, other: &Self) -> Self {
        let mut union = Self::empty();
        for value in self.members().chain(other.members()) {
            union.insert(value.clone());
        }
        union
    }

    fn len(&self) -> usize {
        self.members().count()
    }
}

impl<T> Drop for BstSet<T> {
    fn drop(&mut self) {
        let mut stack: Vec<_> = self.root.take().into_iter().collect();
        while let Some(node) = stack.pop() {
            stack.extend(node.left.into_iter().chain(node.right));
        }
    }
}
