use super::FiniteMap;

/// Bindings in the order they were made. A later one hides an earlier one.
pub struct AssociationList<K, V>(Vec<(K, V)>);

impl<K: Ord + Clone, V: Clone> FiniteMap<K, V> for AssociationList<K, V> {
    fn empty() -> Self {
        Self(Vec::new())
    }

    fn insert(&self, key: K, value: V) -> Self {
        Self([&self.0[..], &[(key, value)]].concat())
    }

    fn find(&self, key: &K) -> Option<V> {
        self.0.iter().rfind(|binding| binding.0 == *key).map(|binding| binding.1.clone())
    }

    fn remove(&self, key: &K) -> Self {
        Self(self.0.iter().filter(|binding| binding.0 != *key).cloned().collect())
    }

    fn from_list(bindings: Vec<(K, V)>) -> Self {
        Self(bindings)
    }

    fn bindings(&self) -> Vec<(K, V)> {
        let mut bindings: Vec<_> = self.0.iter().rev().cloned().collect();
        bindings.sort_by(|a, b| a.0.cmp(&b.0));
        bindings.dedup_by(|hidden, kept| hidden.0 == kept.0);
        bindings
    }

    fn is_well_formed(&self) -> bool {
        // Every list is.
        true
    }
}
