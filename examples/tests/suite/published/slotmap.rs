//! `SlotMap` against a list that never reuses a place. Each side has a type of its own for keys.

use slotmap::{DefaultKey, DenseSlotMap, SlotMap};

#[mica_fuzz::signature]
trait Arena<T: 'static> {
    type Key: Copy;
    fn new() -> Self;
    fn insert(&mut self, value: T) -> Self::Key;
    fn remove(&mut self, key: Self::Key) -> Option<T>;
    fn contains_key(&self, key: Self::Key) -> bool;
    fn get(&self, key: Self::Key) -> Option<&T>;
    fn get_mut(&mut self, key: Self::Key) -> Option<&mut T>;
    fn get_disjoint_mut(&mut self, keys: [Self::Key; 2]) -> Option<[&mut T; 2]>;
    #[mica(unordered)]
    fn values(&self) -> impl Iterator<Item = &T>;
    fn clear(&mut self);
    fn len(&self) -> usize;
}

struct Model(Vec<Option<i32>>);

impl Arena<i32> for Model {
    type Key = usize;
    fn new() -> Self {
        Self(Vec::new())
    }
    fn insert(&mut self, value: i32) -> usize {
        self.0.push(Some(value));
        self.0.len() - 1
    }
    fn remove(&mut self, key: usize) -> Option<i32> {
        self.0[key].take()
    }
    fn contains_key(&self, key: usize) -> bool {
        self.0[key].is_some()
    }
    fn get(&self, key: usize) -> Option<&i32> {
        self.0[key].as_ref()
    }
    fn get_mut(&mut self, key: usize) -> Option<&mut i32> {
        self.0[key].as_mut()
    }
    fn get_disjoint_mut(&mut self, keys: [usize; 2]) -> Option<[&mut i32; 2]> {
        let [first, second] = self.0.get_disjoint_mut(keys).ok()?;
        Some([first.as_mut()?, second.as_mut()?])
    }
    fn values(&self) -> impl Iterator<Item = &i32> {
        self.0.iter().flatten()
    }
    fn clear(&mut self) {
        self.0.fill(None);
    }
    fn len(&self) -> usize {
        self.values().count()
    }
}

#[mica_fuzz::forward]
impl Arena<i32> for SlotMap<DefaultKey, i32> {
    type Key = DefaultKey;
}

#[mica_fuzz::forward]
impl Arena<i32> for DenseSlotMap<DefaultKey, i32> {
    type Key = DefaultKey;
}

#[test]
fn the_slot_map_agrees_with_the_model() {
    mica_fuzz::harness!(ArenaExpr, Model, SlotMap<DefaultKey, i32>).check();
}

#[test]
fn the_dense_slot_map_agrees_with_the_model() {
    mica_fuzz::harness!(ArenaExpr, Model, DenseSlotMap<DefaultKey, i32>).check();
}
