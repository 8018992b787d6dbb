use super::Bst;

/// The model: entries in the order of their keys.
#[derive(Clone)]
pub struct SortedList(Vec<(i32, i32)>);

impl Bst for SortedList {
    fn nil() -> Self {
        Self(Vec::new())
    }

    fn insert(&self, key: i32, value: i32) -> Self {
        let mut entries = self.0.clone();
        match entries.binary_search_by_key(&key, |entry| entry.0) {
            Ok(at) => entries[at].1 = value,
            Err(at) => entries.insert(at, (key, value)),
        }
        Self(entries)
    }

    fn delete(&self, key: i32) -> Self {
        Self(self.0.iter().copied().filter(|entry| entry.0 != key).collect())
    }

    fn union(&self, other: &Self) -> Self {
        let mut entries = [&self.0[..], &other.0].concat();
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by_key(|entry| entry.0);
        Self(entries)
    }

    fn find(&self, key: i32) -> Option<i32> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn to_list(&self) -> Vec<(i32, i32)> {
        self.0.clone()
    }

    fn keys(&self) -> Vec<i32> {
        self.0.iter().map(|entry| entry.0).collect()
    }

    fn size(&self) -> usize {
        self.0.len()
    }
}
