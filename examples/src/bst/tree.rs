use std::cmp::Ordering;
use std::rc::Rc;

use super::Bst;

/// An unbalanced binary search tree whose versions share their nodes.
#[derive(Clone, Default)]
pub struct Tree(pub(super) Option<Rc<Node>>);

pub(super) struct Node {
    pub left: Tree,
    pub key: i32,
    pub value: i32,
    pub right: Tree,
}

impl Node {
    /// The same entry over other children.
    pub fn over(&self, left: Tree, right: Tree) -> Tree {
        Tree::branch(left, self.key, self.value, right)
    }
}

impl Tree {
    pub(super) fn branch(left: Self, key: i32, value: i32, right: Self) -> Self {
        Self(Some(Rc::new(Node { left, key, value, right })))
    }

    /// The entries of both, where all of `self`'s keys come first.
    pub(super) fn join(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (None, _) => other.clone(),
            (_, None) => self.clone(),
            (Some(a), Some(b)) => a.over(a.left.clone(), b.over(a.right.join(&b.left), b.right.clone())),
        }
    }

    /// The entries below `key`, and those above it.
    pub(super) fn split(&self, key: i32) -> (Self, Self) {
        let Some(node) = &self.0 else { return Default::default() };
        match key.cmp(&node.key) {
            Ordering::Equal => (node.left.clone(), node.right.clone()),
            Ordering::Less => {
                let (below, above) = node.left.split(key);
                (below, node.over(above, node.right.clone()))
            }
            Ordering::Greater => {
                let (below, above) = node.right.split(key);
                (node.over(node.left.clone(), below), above)
            }
        }
    }

    fn each(&self, visit: &mut impl FnMut(&Node)) {
        if let Some(node) = &self.0 {
            node.left.each(visit);
            visit(node);
            node.right.each(visit);
        }
    }
}

impl Bst for Tree {
    fn nil() -> Self {
        Self(None)
    }

    fn insert(&self, key: i32, value: i32) -> Self {
        let Some(node) = &self.0 else { return Self::branch(Self::nil(), key, value, Self::nil()) };
        match key.cmp(&node.key) {
            Ordering::Less => node.over(node.left.insert(key, value), node.right.clone()),
            Ordering::Equal => Self::branch(node.left.clone(), key, value, node.right.clone()),
            Ordering::Greater => node.over(node.left.clone(), node.right.insert(key, value)),
        }
    }

    fn delete(&self, key: i32) -> Self {
        let Some(node) = &self.0 else { return Self::nil() };
        match key.cmp(&node.key) {
            Ordering::Less => node.over(node.left.delete(key), node.right.clone()),
            Ordering::Equal => node.left.join(&node.right),
            Ordering::Greater => node.over(node.left.clone(), node.right.delete(key)),
        }
    }

    fn union(&self, other: &Self) -> Self {
        let Some(node) = &self.0 else { return other.clone() };
        let (below, above) = other.split(node.key);
        node.over(node.left.union(&below), node.right.union(&above))
    }

    fn find(&self, key: i32) -> Option<i32> {
        let node = self.0.as_ref()?;
        match key.cmp(&node.key) {
            Ordering::Less => node.left.find(key),
            Ordering::Equal => Some(node.value),
            Ordering::Greater => node.right.find(key),
        }
    }

    fn to_list(&self) -> Vec<(i32, i32)> {
        let mut entries = Vec::new();
        self.each(&mut |node| entries.push((node.key, node.value)));
        entries
    }

    fn keys(&self) -> Vec<i32> {
        let mut keys = Vec::new();
        self.each(&mut |node| keys.push(node.key));
        keys
    }

    fn size(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.left.size() + 1 + node.right.size())
    }
}
