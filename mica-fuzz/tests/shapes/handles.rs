//! Several abstract types: handles, cursors and builders.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

#[mica_fuzz::signature]
trait Arena<T> {
    type Key: Copy;
    type Cursor;
    type Builder: Clone;
    fn builder() -> Self::Builder;
    fn with(builder: Self::Builder, value: T) -> Self::Builder;
    fn build(builder: Self::Builder) -> Self;
    fn insert(&mut self, value: T) -> Self::Key;
    fn contains(&self, key: Self::Key) -> bool;
    #[mica(requires = self.contains(key))]
    fn remove(&mut self, key: Self::Key) -> T;
    fn get_mut(&mut self, key: &Self::Key) -> Option<&mut T>;
    fn keys(&self) -> impl Iterator<Item = Self::Key>;
    fn start(&self) -> Self::Cursor;
    fn advance(&self, cursor: &mut Self::Cursor) -> Option<(Self::Key, &T)>;
}

/// Its keys are positions.
struct Model(Vec<Option<i32>>);

impl Arena<i32> for Model {
    type Key = usize;
    type Cursor = usize;
    type Builder = Vec<Option<i32>>;
    fn builder() -> Self::Builder {
        Vec::new()
    }
    fn with(builder: Self::Builder, value: i32) -> Self::Builder {
        [builder, vec![Some(value)]].concat()
    }
    fn build(builder: Self::Builder) -> Self {
        Self(builder)
    }
    fn insert(&mut self, value: i32) -> usize {
        self.0.push(Some(value));
        self.0.len() - 1
    }
    fn contains(&self, key: usize) -> bool {
        self.0[key].is_some()
    }
    fn remove(&mut self, key: usize) -> i32 {
        self.0[key].take().unwrap_or(0)
    }
    fn get_mut(&mut self, key: &usize) -> Option<&mut i32> {
        self.0[*key].as_mut()
    }
    fn keys(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len()).filter(|&key| self.contains(key))
    }
    fn start(&self) -> usize {
        0
    }
    fn advance(&self, cursor: &mut usize) -> Option<(usize, &i32)> {
        let key = (*cursor..self.0.len()).find(|&key| self.contains(key))?;
        *cursor = key + 1;
        Some((key, self.0[key].as_ref()?))
    }
}

/// Its keys are never issued twice, so one from another arena would be missing.
struct Subject<const BUGGY: bool>(BTreeMap<Key, i32>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u64);

impl<const BUGGY: bool> Arena<i32> for Subject<BUGGY> {
    type Key = Key;
    type Cursor = Key;
    type Builder = Vec<i32>;
    fn builder() -> Vec<i32> {
        Vec::new()
    }
    fn with(mut builder: Vec<i32>, value: i32) -> Vec<i32> {
        builder.push(value ^ i32::from(bug!(builder)));
        builder
    }
    fn build(builder: Vec<i32>) -> Self {
        let mut arena = Self(BTreeMap::new());
        for value in builder {
            arena.insert(value);
        }
        arena
    }
    fn insert(&mut self, value: i32) -> Key {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        let key =
            Key(if bug!(reuses_keys) { self.0.len() as u64 } else { ISSUED.fetch_add(1, Ordering::Relaxed) });
        self.0.insert(key, value);
        key
    }
    fn contains(&self, key: Key) -> bool {
        self.0.contains_key(&key)
    }
    fn remove(&mut self, key: Key) -> i32 {
        self.0.remove(&key).expect("the precondition holds")
    }
    fn get_mut(&mut self, key: &Key) -> Option<&mut i32> {
        self.0.get_mut(key)
    }
    fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.keys().map(|key| if bug!(listed_keys) { Key(u64::MAX) } else { *key })
    }
    fn start(&self) -> Key {
        Key(0)
    }
    fn advance(&self, cursor: &mut Key) -> Option<(Key, &i32)> {
        let (key, value) = self.0.range(*cursor..).next()?;
        *cursor = Key(key.0 + u64::from(!bug!(cursor)));
        Some((*key, value))
    }
}

#[mica_fuzz::signature]
trait Labels: Clone + Default {
    type Key: Copy;
    fn add(&mut self, label: u8) -> Self::Key;
    fn label(&self, key: Self::Key) -> Option<u8>;
}

/// The candidate never issues a key twice. The reference's keys are positions, which a stranger would answer to.
#[derive(Default)]
struct Labelled<const BUGGY: bool>(BTreeMap<u64, u8>);

impl<const BUGGY: bool> Clone for Labelled<BUGGY> {
    fn clone(&self) -> Self {
        Self(self.0.iter().map(|(key, label)| (key + u64::from(bug!(clone_renumbers)), *label)).collect())
    }
    fn clone_from(&mut self, source: &Self) {
        if !bug!(clone_from_copies_nothing) {
            self.0.clone_from(&source.0);
        }
    }
}

impl<const BUGGY: bool> Labels for Labelled<BUGGY> {
    type Key = u64;
    fn add(&mut self, label: u8) -> u64 {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        let key = if BUGGY { ISSUED.fetch_add(1 << 20, Ordering::Relaxed) } else { self.0.len() as u64 };
        self.0.insert(key, label);
        key
    }
    fn label(&self, key: u64) -> Option<u8> {
        self.0.get(&key).copied()
    }
}

prove! {
    mica_fuzz::harness!(LabelsExpr, Labelled<false>, Labelled<true>) => { clone_renumbers: 4, clone_from_copies_nothing: 5 }
    mica_fuzz::harness!(ArenaExpr, Model, Subject<true>) => { builder: 5, reuses_keys: 6, listed_keys: 5, cursor: 6 }
}
