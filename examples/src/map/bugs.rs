//! Planted bugs in the red-black tree.

use std::cell::Cell;

use self::Bug::*;
use super::tree::Color::{Black, Red};
use super::tree::{LEFT, RIGHT};
use super::{FiniteMap, RedBlackTree};

crate::planted::bugs! {
    /// `insert` lacks the right-left case of the four rebalancing cases.
    MissedRotation,
    /// `insert` of a present key makes a fresh red node, and loses the old colour.
    ReplacedNodeTurnsRed,
    /// `remove` lacks the rebalancing case for a red sibling.
    MissedRedSibling,
    /// `remove` moves the successor's key up, but not its value.
    SuccessorKeyOnly,
    /// `from_list` lets the first binding of a key win.
    FirstBindingWins,
    /// `find` remembers its last hit. `insert` forgets it, but `remove` hands it on.
    StaleLookup,
}

type Tree = RedBlackTree<i32, i32>;

/// The red-black tree, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy {
    tree: Tree,
    last_hit: Cell<Option<(i32, i32)>>,
}

fn with(tree: &Tree, entry: &(i32, i32)) -> Tree {
    let Some(node) = &tree.0 else { return Tree::node(Red, LEFT, tree, entry, tree) };
    let Some(side) = node.side_of(&entry.0) else {
        let color = if has(ReplacedNodeTurnsRed) { Red } else { node.color };
        return Tree::node(color, LEFT, &node.children[LEFT], entry, &node.children[RIGHT]);
    };
    let (near, far) = node.seen_from(side);
    let near = with(near, entry);
    let straight = near.red().is_some_and(|child| child.children[side].red().is_some());
    let build = if has(MissedRotation) && side == RIGHT && !straight { Tree::node } else { Tree::balance };
    build(node.color, side, &near, &node.entry, far)
}

fn without(tree: &Tree, key: i32) -> (Tree, bool) {
    let Some(node) = &tree.0 else { return tree.without(&key) };
    let (side, entry, key) = match (node.side_of(&key), node.children[RIGHT].first()) {
        (Some(side), _) => (side, node.entry, key),
        (None, Some(&(next, _))) if has(SuccessorKeyOnly) => (RIGHT, (next, node.entry.1), next),
        (None, Some(&successor)) => (RIGHT, successor, successor.0),
        (None, None) => return tree.without(&key),
    };
    let (near, far) = node.seen_from(side);
    match without(near, key) {
        (near, true) if has(MissedRedSibling) && far.red().is_some() => {
            (Tree::node(Black, side, &near, &entry, far), true)
        }
        (near, true) => Tree::refill(node.color, side, &near, &entry, far),
        (near, false) => (Tree::node(node.color, side, &near, &entry, far), false),
    }
}

impl FiniteMap<i32, i32> for Buggy {
    fn empty() -> Self {
        Self { tree: Tree::empty(), last_hit: Cell::new(None) }
    }

    fn insert(&self, key: i32, value: i32) -> Self {
        Self { tree: with(&self.tree, &(key, value)).painted(Black), last_hit: Cell::new(None) }
    }

    fn find(&self, key: &i32) -> Option<i32> {
        let value = match self.last_hit.get() {
            Some((last_key, value)) if has(StaleLookup) && last_key == *key => value,
            _ => self.tree.find(key)?,
        };
        self.last_hit.set(Some((*key, value)));
        Some(value)
    }

    fn remove(&self, key: &i32) -> Self {
        Self { tree: without(&self.tree, *key).0.painted(Black), last_hit: self.last_hit.clone() }
    }

    fn from_list(mut bindings: Vec<(i32, i32)>) -> Self {
        if has(FirstBindingWins) {
            bindings.reverse();
        }
        bindings.into_iter().fold(Self::empty(), |map, (key, value)| map.insert(key, value))
    }

    fn bindings(&self) -> Vec<(i32, i32)> {
        self.tree.bindings()
    }

    fn is_well_formed(&self) -> bool {
        self.tree.is_well_formed()
    }
}
