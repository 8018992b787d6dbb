//! Hughes's eight bugs, numbered as in his paper.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::sync::LazyLock;

use super::{Bst, Tree};

/// The fewest calls that show each bug, `nil` and the query included.
pub const FEWEST_CALLS: [usize; 8] = [4, 4, 4, 4, 5, 4, 6, 6];

/// The tree with bug `N`, from 1 to 8.
#[derive(Clone)]
pub struct Buggy<const N: u8>(Tree);

/// The tree with the bug that the variable `FAULT` names, or else bug 8. One fuzz target serves them all.
pub type Chosen = Buggy<0>;

impl<const N: u8> Buggy<N> {
    fn bug() -> u8 {
        static CHOSEN: LazyLock<u8> =
            LazyLock::new(|| std::env::var("FAULT").ok().and_then(|n| n.parse().ok()).unwrap_or(8));
        if N == 0 { *CHOSEN } else { N }
    }
}

/// 2: a present key goes on to the right, and makes a duplicate. 3: a present key keeps its old value.
fn insert(bug: u8, tree: &Tree, key: i32, value: i32) -> Tree {
    let Some(node) = &tree.0 else { return tree.insert(key, value) };
    match key.cmp(&node.key) {
        Less => node.over(insert(bug, &node.left, key, value), node.right.clone()),
        Equal if bug == 3 => tree.clone(),
        Equal | Greater => node.over(node.left.clone(), insert(bug, &node.right, key, value)),
    }
}

/// 4: it drops the tree above the place that it descends to. 5: its comparisons are reversed.
fn delete(bug: u8, tree: &Tree, key: i32) -> Tree {
    let Some(node) = &tree.0 else { return Tree::nil() };
    match (key.cmp(&node.key), bug) {
        (Equal, _) => node.left.join(&node.right),
        (Less, 4) => delete(bug, &node.left, key),
        (Greater, 4) => delete(bug, &node.right, key),
        (Greater, _) => node.over(delete(bug, &node.left, key), node.right.clone()),
        (Less, _) => node.over(node.left.clone(), delete(bug, &node.right, key)),
    }
}

/// 6: it assumes that all left keys come first. 7: with a smaller left root, it assumes that the whole right
/// tree is greater. 8: it splits correctly, but swaps its arguments, and so loses the left bias.
fn union(bug: u8, left: &Tree, right: &Tree) -> Tree {
    let (Some(a), Some(b)) = (&left.0, &right.0) else { return left.join(right) };
    match (a.key.cmp(&b.key), bug) {
        (_, 6) | (Less, 7) => a.over(a.left.clone(), b.over(union(bug, &a.right, &b.left), b.right.clone())),
        (Equal, _) => a.over(union(bug, &a.left, &b.left), union(bug, &a.right, &b.right)),
        (Less, _) => {
            let (below, above) = b.left.split(a.key);
            a.over(union(bug, &a.left, &below), union(bug, &a.right, &b.over(above, b.right.clone())))
        }
        (Greater, _) => union(bug, right, left),
    }
}

impl<const N: u8> Bst for Buggy<N> {
    fn nil() -> Self {
        Self(Tree::nil())
    }

    fn insert(&self, key: i32, value: i32) -> Self {
        Self(match Self::bug() {
            // It returns the new entry alone.
            1 => Tree::nil().insert(key, value),
            bug @ (2 | 3) => insert(bug, &self.0, key, value),
            _ => self.0.insert(key, value),
        })
    }

    fn delete(&self, key: i32) -> Self {
        Self(match Self::bug() {
            bug @ (4 | 5) => delete(bug, &self.0, key),
            _ => self.0.delete(key),
        })
    }

    fn union(&self, other: &Self) -> Self {
        Self(match Self::bug() {
            bug @ 6..=8 => union(bug, &self.0, &other.0),
            _ => self.0.union(&other.0),
        })
    }

    fn find(&self, key: i32) -> Option<i32> {
        self.0.find(key)
    }

    fn to_list(&self) -> Vec<(i32, i32)> {
        self.0.to_list()
    }

    fn keys(&self) -> Vec<i32> {
        self.0.keys()
    }

    fn size(&self) -> usize {
        self.0.size()
    }
}
