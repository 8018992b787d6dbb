use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

use super::FiniteSet;

/// A search tree in which no subtree weighs more than three times its sibling.
#[derive(Clone)]
pub struct BalancedTree<T>(pub(super) Option<Rc<Node<T>>>);

pub(super) struct Node<T> {
    pub left: BalancedTree<T>,
    pub value: T,
    pub right: BalancedTree<T>,
    pub size: usize,
}

impl<T: Ord + Clone> BalancedTree<T> {
    pub(super) fn node(left: &Self, value: &T, right: &Self) -> Self {
        let size = left.size() + 1 + right.size();
        Self(Some(Rc::new(Node { left: left.clone(), value: value.clone(), right: right.clone(), size })))
    }

    /// The root, if this tree weighs more than three times `sibling`.
    pub(super) fn outweighing(&self, sibling: &Self) -> Option<&Node<T>> {
        self.0.as_deref().filter(|node| node.size + 1 > 3 * (sibling.size() + 1))
    }

    /// The root, if this inner subtree is too heavy for a single rotation.
    pub(super) fn crowding(&self, outer: &Self) -> Option<&Node<T>> {
        self.0.as_deref().filter(|node| node.size + 1 >= 2 * (outer.size() + 1))
    }

    /// A node over subtrees that are at most one rotation from balance.
    pub(super) fn balance(left: &Self, value: &T, right: &Self) -> Self {
        let node = Self::node;
        if let Some(heavy) = right.outweighing(left) {
            match heavy.left.crowding(&heavy.right) {
                None => node(&node(left, value, &heavy.left), &heavy.value, &heavy.right),
                Some(inner) => {
                    let above = node(&inner.right, &heavy.value, &heavy.right);
                    node(&node(left, value, &inner.left), &inner.value, &above)
                }
            }
        } else if let Some(heavy) = left.outweighing(right) {
            match heavy.right.crowding(&heavy.left) {
                None => node(&heavy.left, &heavy.value, &node(&heavy.right, value, right)),
                Some(inner) => {
                    let below = node(&heavy.left, &heavy.value, &inner.left);
                    node(&below, &inner.value, &node(&inner.right, value, right))
                }
            }
        } else {
            node(left, value, right)
        }
    }

    /// A balanced tree of `left`, `value` and `right`, which are in order and of any sizes.
    pub(super) fn link(left: &Self, value: &T, right: &Self) -> Self {
        if let Some(heavy) = right.outweighing(left) {
            Self::balance(&Self::link(left, value, &heavy.left), &heavy.value, &heavy.right)
        } else if let Some(heavy) = left.outweighing(right) {
            Self::balance(&heavy.left, &heavy.value, &Self::link(&heavy.right, value, right))
        } else {
            Self::node(left, value, right)
        }
    }

    /// The members of both, where all of `self`'s come first.
    pub(super) fn concat(&self, other: &Self) -> Self {
        other.least().map_or_else(|| self.clone(), |least| Self::link(self, least, &other.remove(least)))
    }

    pub(super) fn least(&self) -> Option<&T> {
        self.0.as_ref().map(|node| node.left.least().unwrap_or(&node.value))
    }

    /// The members below `value`, whether it is one, and the members above it.
    pub(super) fn split(&self, value: &T) -> (Self, bool, Self) {
        let Some(node) = &self.0 else { return (Self(None), false, Self(None)) };
        match value.cmp(&node.value) {
            Equal => (node.left.clone(), true, node.right.clone()),
            Less => {
                let (below, found, above) = node.left.split(value);
                (below, found, Self::link(&above, &node.value, &node.right))
            }
            Greater => {
                let (below, found, above) = node.right.split(value);
                (Self::link(&node.left, &node.value, &below), found, above)
            }
        }
    }

    fn fold<A>(&self, start: A, step: &impl Fn(A, &T) -> A) -> A {
        let Some(node) = &self.0 else { return start };
        node.right.fold(step(node.left.fold(start, step), &node.value), step)
    }
}

impl<T: Ord + Clone> FiniteSet<T> for BalancedTree<T> {
    fn empty() -> Self {
        Self(None)
    }

    fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    fn contains(&self, value: &T) -> bool {
        self.0.as_ref().is_some_and(|node| match value.cmp(&node.value) {
            Less => node.left.contains(value),
            Equal => true,
            Greater => node.right.contains(value),
        })
    }

    fn add(&self, value: T) -> Self {
        let Some(node) = &self.0 else { return Self::node(self, &value, self) };
        match value.cmp(&node.value) {
            Less => Self::balance(&node.left.add(value), &node.value, &node.right),
            Equal => self.clone(),
            Greater => Self::balance(&node.left, &node.value, &node.right.add(value)),
        }
    }

    fn remove(&self, value: &T) -> Self {
        let Some(node) = &self.0 else { return Self(None) };
        match value.cmp(&node.value) {
            Less => Self::balance(&node.left.remove(value), &node.value, &node.right),
            Equal => node.left.concat(&node.right),
            Greater => Self::balance(&node.left, &node.value, &node.right.remove(value)),
        }
    }

    fn size(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.size)
    }

    fn union(&self, other: &Self) -> Self {
        let Some(node) = &self.0 else { return other.clone() };
        if other.is_empty() {
            return self.clone();
        }
        let (below, _, above) = other.split(&node.value);
        Self::link(&node.left.union(&below), &node.value, &node.right.union(&above))
    }

    fn intersect(&self, other: &Self) -> Self {
        let (Some(node), Some(_)) = (&self.0, &other.0) else { return Self(None) };
        let (below, shared, above) = other.split(&node.value);
        let left = node.left.intersect(&below);
        let right = node.right.intersect(&above);
        if shared { Self::link(&left, &node.value, &right) } else { left.concat(&right) }
    }

    fn map(&self, f: impl Fn(T) -> T) -> Self {
        self.fold(Self(None), &|image, member| image.add(f(member.clone())))
    }
}
