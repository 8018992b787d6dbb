use std::cmp::Ordering;
use std::rc::Rc;

use self::Color::{Black, Red};
use super::FiniteMap;

/// A search tree in which no red node has a red child, and every path down passes as many black nodes.
#[derive(Clone)]
pub struct RedBlackTree<K, V>(pub(super) Option<Rc<Node<K, V>>>);

pub(super) struct Node<K, V> {
    pub color: Color,
    pub entry: (K, V),
    /// Indexed by side, so that each case and its mirror image are written once.
    pub children: [RedBlackTree<K, V>; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Color {
    Red,
    Black,
}

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

impl<K: Ord, V> Node<K, V> {
    /// The side where `key` belongs, unless it is this node's.
    pub fn side_of(&self, key: &K) -> Option<usize> {
        match key.cmp(&self.entry.0) {
            Ordering::Less => Some(LEFT),
            Ordering::Equal => None,
            Ordering::Greater => Some(RIGHT),
        }
    }

    /// The child on `side`, and then the other.
    pub fn seen_from(&self, side: usize) -> (&RedBlackTree<K, V>, &RedBlackTree<K, V>) {
        (&self.children[side], &self.children[1 - side])
    }
}

impl<K: Ord + Clone, V: Clone> RedBlackTree<K, V> {
    /// A node with `near` on `side` and `far` on the other.
    pub(super) fn node(color: Color, side: usize, near: &Self, entry: &(K, V), far: &Self) -> Self {
        let children = if side == LEFT { [near, far] } else { [far, near] }.map(Self::clone);
        Self(Some(Rc::new(Node { color, entry: entry.clone(), children })))
    }

    pub(super) fn red(&self) -> Option<&Node<K, V>> {
        self.0.as_deref().filter(|node| node.color == Red)
    }

    pub(super) fn painted(&self, color: Color) -> Self {
        match &self.0 {
            Some(node) if node.color != color => {
                Self::node(color, LEFT, &node.children[LEFT], &node.entry, &node.children[RIGHT])
            }
            _ => self.clone(),
        }
    }

    /// Like `node`, but rotates if a black node would get a red `near` with a red child.
    pub(super) fn balance(color: Color, side: usize, near: &Self, entry: &(K, V), far: &Self) -> Self {
        let node = |color, near: &Self, entry, far: &Self| Self::node(color, side, near, entry, far);
        if let (Black, Some(child)) = (color, near.red()) {
            let (outer, inner) = child.seen_from(side);
            if outer.red().is_some() {
                return node(Red, &outer.painted(Black), &child.entry, &node(Black, inner, entry, far));
            }
            if let Some(middle) = inner.red() {
                let (first, second) = middle.seen_from(side);
                let near = node(Black, outer, &child.entry, first);
                return node(Red, &near, &middle.entry, &node(Black, second, entry, far));
            }
        }
        node(color, near, entry, far)
    }

    fn with(&self, entry: &(K, V)) -> Self {
        let Some(node) = &self.0 else { return Self::node(Red, LEFT, self, entry, self) };
        let Some(side) = node.side_of(&entry.0) else {
            return Self::node(node.color, LEFT, &node.children[LEFT], entry, &node.children[RIGHT]);
        };
        let (near, far) = node.seen_from(side);
        Self::balance(node.color, side, &near.with(entry), &node.entry, far)
    }

    /// Like `node`, where `near` is one black node short. Also says whether the result is.
    pub(super) fn refill(color: Color, side: usize, near: &Self, entry: &(K, V), far: &Self) -> (Self, bool) {
        if let Some(sibling) = far.red() {
            let (inner, outer) = sibling.seen_from(side);
            let (near, _) = Self::refill(Red, side, near, entry, inner);
            return (Self::node(Black, side, &near, &sibling.entry, outer), false);
        }
        let tree = Self::balance(Black, 1 - side, &far.painted(Red), entry, near);
        match color {
            Red => (tree, false),
            Black => (tree.painted(Black), tree.red().is_none()),
        }
    }

    /// The tree without `key`, and whether it is now one black node short.
    pub(super) fn without(&self, key: &K) -> (Self, bool) {
        let Some(node) = &self.0 else { return (Self(None), false) };
        let [left, right] = &node.children;
        let (side, entry, key) = match (node.side_of(key), right.first()) {
            (Some(side), _) => (side, &node.entry, key),
            (None, Some(successor)) => (RIGHT, successor, &successor.0),
            (None, None) => return (left.painted(Black), node.color == Black && left.0.is_none()),
        };
        let (near, far) = node.seen_from(side);
        match near.without(key) {
            (near, true) => Self::refill(node.color, side, &near, entry, far),
            (near, false) => (Self::node(node.color, side, &near, entry, far), false),
        }
    }

    pub(super) fn first(&self) -> Option<&(K, V)> {
        self.0.as_ref().map(|node| node.children[LEFT].first().unwrap_or(&node.entry))
    }

    fn append_to(&self, bindings: &mut Vec<(K, V)>) {
        if let Some(node) = &self.0 {
            node.children[LEFT].append_to(bindings);
            bindings.push(node.entry.clone());
            node.children[RIGHT].append_to(bindings);
        }
    }

    /// The black nodes on each path down, unless a rule of colour is broken.
    fn black_height(&self) -> Option<usize> {
        let Some(node) = &self.0 else { return Some(0) };
        let [left, right] = &node.children;
        let height = left.black_height()?;
        let doubly_red = node.color == Red && left.red().or(right.red()).is_some();
        if doubly_red || height != right.black_height()? {
            return None;
        }
        Some(if node.color == Black { height + 1 } else { height })
    }
}

impl<K: Ord + Clone, V: Clone> FiniteMap<K, V> for RedBlackTree<K, V> {
    fn empty() -> Self {
        Self(None)
    }

    fn insert(&self, key: K, value: V) -> Self {
        self.with(&(key, value)).painted(Black)
    }

    fn find(&self, key: &K) -> Option<V> {
        let node = self.0.as_ref()?;
        node.side_of(key).map_or_else(|| Some(node.entry.1.clone()), |side| node.children[side].find(key))
    }

    fn remove(&self, key: &K) -> Self {
        self.without(key).0.painted(Black)
    }

    fn from_list(bindings: Vec<(K, V)>) -> Self {
        bindings.into_iter().fold(Self(None), |tree, (key, value)| tree.insert(key, value))
    }

    fn bindings(&self) -> Vec<(K, V)> {
        let mut bindings = Vec::new();
        self.append_to(&mut bindings);
        bindings
    }

    fn is_well_formed(&self) -> bool {
        self.red().is_none() && self.black_height().is_some()
    }
}
