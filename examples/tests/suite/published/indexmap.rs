//! `IndexMap` against `HashMap`, in all that does not depend on order.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;

use indexmap::IndexMap;

#[mica_fuzz::signature(K = String, V = u8, Q = str)]
trait Map<K: 'static, V: 'static>: Clone + Default + Eq + Extend<(K, V)> + FromIterator<(K, V)> {
    fn new() -> Self;
    fn with_capacity(capacity: usize) -> Self;
    fn reserve(&mut self, additional: usize);
    fn shrink_to(&mut self, min_capacity: usize);
    fn shrink_to_fit(&mut self);
    fn insert(&mut self, key: K, value: V) -> Option<V>;
    fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>;
    fn get_mut(&mut self, key: &K) -> Option<&mut V>;
    fn get_key_value(&self, key: &K) -> Option<(&K, &V)>;
    fn contains_key(&self, key: &K) -> bool;
    fn remove(&mut self, key: &K) -> Option<V>;
    fn remove_entry(&mut self, key: &K) -> Option<(K, V)>;
    fn or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V;
    fn retain(&mut self, keep: impl FnMut(&K, &mut V) -> bool);
    fn clear(&mut self);
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
    #[mica(unordered)]
    fn iter(&self) -> impl Iterator<Item = (&K, &V)>;
    #[mica(unordered)]
    fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)>;
    #[mica(unordered)]
    fn keys(&self) -> impl Iterator<Item = &K>;
    #[mica(unordered)]
    fn values(&self) -> impl Iterator<Item = &V>;
    #[mica(unordered)]
    fn values_mut(&mut self) -> impl Iterator<Item = &mut V>;
    #[mica(unordered)]
    fn into_keys(self) -> impl Iterator<Item = K>;
    #[mica(unordered)]
    fn into_values(self) -> impl Iterator<Item = V>;
    #[mica(unordered)]
    fn into_iter(self) -> impl Iterator<Item = (K, V)>;
    #[mica(unordered)]
    fn drain(&mut self) -> impl Iterator<Item = (K, V)>;
}

#[mica_fuzz::forward]
impl Map<String, u8> for HashMap<String, u8> {
    fn or_insert_with(&mut self, key: String, make: impl FnOnce() -> u8) -> &mut u8 {
        self.entry(key).or_insert_with(make)
    }
}

#[mica_fuzz::forward]
impl Map<String, u8> for IndexMap<String, u8> {
    fn remove(&mut self, key: &String) -> Option<u8> {
        self.swap_remove(key)
    }
    fn remove_entry(&mut self, key: &String) -> Option<(String, u8)> {
        self.shift_remove_entry(key)
    }
    fn or_insert_with(&mut self, key: String, make: impl FnOnce() -> u8) -> &mut u8 {
        self.entry(key).or_insert_with(make)
    }
    fn drain(&mut self) -> impl Iterator<Item = (String, u8)> {
        self.drain(..)
    }
}

#[test]
fn agrees_with_hash_map() {
    mica_fuzz::harness!(MapExpr, HashMap<String, u8>, IndexMap<String, u8>).check();
}
