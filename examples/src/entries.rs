//! The entry API of `HashMap` against that of `BTreeMap`.
//!
//! An entry borrows its map, so it is an associated type with a lifetime. Its methods are those of the marked
//! trait that bounds it.

use std::collections::{BTreeMap, HashMap, btree_map, hash_map};

/// A map that hands out entries.
#[mica_fuzz::signature]
pub trait EntryMap: Default {
    /// A place for one key, which may be vacant.
    type Entry<'a>: Entry<'a>
    where
        Self: 'a;
    /// The entry for `key`.
    fn entry(&mut self, key: u8) -> Self::Entry<'_>;
    /// The value of `key`.
    fn get(&self, key: &u8) -> Option<&i32>;
    /// All the pairs, in any order.
    #[mica(unordered)]
    fn iter(&self) -> impl Iterator<Item = (&u8, &i32)>;
}

/// A place for one key in a map that is borrowed for `'a`.
#[mica_fuzz::signature]
pub trait Entry<'a>: Sized {
    /// An entry that has a value.
    type Full: Occupied<'a>;
    /// Its key.
    fn key(&self) -> &u8;
    /// Changes the value, if there is one.
    fn and_modify(self, change: impl FnOnce(&mut i32)) -> Self;
    /// The value, which is `default` if there was none.
    fn or_insert(self, default: i32) -> &'a mut i32;
    /// The value, which is made from the key if there was none.
    fn or_insert_with_key(self, default: impl FnOnce(&u8) -> i32) -> &'a mut i32;
    /// The entry, if it has a value.
    fn occupied(self) -> Option<Self::Full>;
}

/// An entry that has a value.
#[mica_fuzz::signature]
pub trait Occupied<'a> {
    /// The value.
    fn get(&self) -> &i32;
    /// Replaces the value, and returns the old one.
    fn insert(&mut self, value: i32) -> i32;
    /// The value, for as long as the map is borrowed.
    fn into_mut(self) -> &'a mut i32;
    /// Takes the pair out of the map.
    fn remove_entry(self) -> (u8, i32);
}

#[mica_fuzz::forward]
impl EntryMap for BTreeMap<u8, i32> {
    type Entry<'a> = btree_map::Entry<'a, u8, i32>;
}

#[mica_fuzz::forward]
impl<'a> Entry<'a> for btree_map::Entry<'a, u8, i32> {
    type Full = btree_map::OccupiedEntry<'a, u8, i32>;
    fn occupied(self) -> Option<Self::Full> {
        if let Self::Occupied(entry) = self { Some(entry) } else { None }
    }
}

#[mica_fuzz::forward]
impl<'a> Occupied<'a> for btree_map::OccupiedEntry<'a, u8, i32> {}

#[mica_fuzz::forward]
impl EntryMap for HashMap<u8, i32> {
    type Entry<'a> = hash_map::Entry<'a, u8, i32>;
}

#[mica_fuzz::forward]
impl<'a> Entry<'a> for hash_map::Entry<'a, u8, i32> {
    type Full = hash_map::OccupiedEntry<'a, u8, i32>;
    fn occupied(self) -> Option<Self::Full> {
        if let Self::Occupied(entry) = self { Some(entry) } else { None }
    }
}

#[mica_fuzz::forward]
impl<'a> Occupied<'a> for hash_map::OccupiedEntry<'a, u8, i32> {}
