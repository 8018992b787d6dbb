//! Planted bugs in the tree.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::rc::Rc;

use self::Bug::*;
use super::tree::Node;
use super::{BalancedTree, FiniteSet};

crate::planted::bugs! {
    /// `remove` leaves the old cached size in the nodes above the one that it takes out.
    StaleSize,
    /// `remove` moves the successor up, and drops the successor's right child.
    LostSuccessorChild,
    /// One of the two double rotations in `add` swaps the inner node's children.
    SwappedGrandchildren,
    /// `union` concatenates sets whose ranges do not overlap, and tests that with `<=`.
    TouchingRanges,
    /// `intersect` forgets the right half when the root is not shared.
    HalfIntersection,
    /// `map` keeps the tree's shape, as if every function were increasing.
    MonotoneMap,
}

type Tree = BalancedTree<i32>;

/// The tree, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy(Tree);

fn balance(left: &Tree, value: &i32, right: &Tree) -> Tree {
    if has(SwappedGrandchildren)
        && let Some(heavy) = left.outweighing(right)
        && let Some(inner) = heavy.right.crowding(&heavy.left)
    {
        let below = Tree::node(&heavy.left, &heavy.value, &inner.right);
        return Tree::node(&below, &inner.value, &Tree::node(&inner.left, value, right));
    }
    Tree::balance(left, value, right)
}

fn add(tree: &Tree, value: i32) -> Tree {
    let Some(node) = &tree.0 else { return tree.add(value) };
    match value.cmp(&node.value) {
        Less => balance(&add(&node.left, value), &node.value, &node.right),
        Equal => tree.clone(),
        Greater => balance(&node.left, &node.value, &add(&node.right, value)),
    }
}

fn without_leftmost_subtree(tree: &Tree) -> Tree {
    match &tree.0 {
        Some(node) if !node.left.is_empty() => {
            Tree::balance(&without_leftmost_subtree(&node.left), &node.value, &node.right)
        }
        _ => Tree::empty(),
    }
}

fn remove(tree: &Tree, value: &i32) -> Tree {
    let Some(node) = &tree.0 else { return Tree::empty() };
    let (left, right) = match (value.cmp(&node.value), node.right.least()) {
        (Less, _) => (remove(&node.left, value), node.right.clone()),
        (Greater, _) => (node.left.clone(), remove(&node.right, value)),
        (Equal, Some(successor)) if has(LostSuccessorChild) && !node.left.is_empty() => {
            return Tree::link(&node.left, successor, &without_leftmost_subtree(&node.right));
        }
        (Equal, _) => return node.left.concat(&node.right),
    };
    if has(StaleSize) {
        return BalancedTree(Some(Rc::new(Node { left, right, ..**node })));
    }
    Tree::balance(&left, &node.value, &right)
}

fn greatest(tree: &Tree) -> Option<&i32> {
    tree.0.as_ref().map(|node| greatest(&node.right).unwrap_or(&node.value))
}

fn half_intersect(tree: &Tree, other: &Tree) -> Tree {
    let (Some(node), Some(_)) = (&tree.0, &other.0) else { return Tree::empty() };
    let (below, shared, above) = other.split(&node.value);
    let left = half_intersect(&node.left, &below);
    if shared { Tree::link(&left, &node.value, &half_intersect(&node.right, &above)) } else { left }
}

fn map_in_place(tree: &Tree, f: &impl Fn(i32) -> i32) -> Tree {
    let Some(node) = &tree.0 else { return Tree::empty() };
    Tree::node(&map_in_place(&node.left, f), &f(node.value), &map_in_place(&node.right, f))
}

impl FiniteSet<i32> for Buggy {
    fn empty() -> Self {
        Self(Tree::empty())
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn contains(&self, value: &i32) -> bool {
        self.0.contains(value)
    }

    fn add(&self, value: i32) -> Self {
        Self(add(&self.0, value))
    }

    fn remove(&self, value: &i32) -> Self {
        Self(remove(&self.0, value))
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn union(&self, other: &Self) -> Self {
        let apart = has(TouchingRanges) && greatest(&self.0) <= other.0.least();
        Self(if apart { self.0.concat(&other.0) } else { self.0.union(&other.0) })
    }

    fn intersect(&self, other: &Self) -> Self {
        Self(if has(HalfIntersection) {
            half_intersect(&self.0, &other.0)
        } else {
            self.0.intersect(&other.0)
        })
    }

    fn map(&self, f: impl Fn(i32) -> i32) -> Self {
        Self(if has(MonotoneMap) { map_in_place(&self.0, &f) } else { self.0.map(f) })
    }
}
