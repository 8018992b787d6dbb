use std::collections::BTreeMap;

/// A slab without its keys, since the order in which they are reused is not specified.
#[derive(Clone, Debug, Default)]
pub struct Bag(Vec<i32>);

impl Bag {
    /// The last value for each key.
    pub fn collect(entries: Vec<(usize, i32)>) -> Self {
        Self(entries.into_iter().collect::<BTreeMap<_, _>>().into_values().collect())
    }

    pub fn insert(&mut self, value: i32) {
        self.0.push(value);
    }

    pub fn remove_all(&mut self, value: i32) {
        self.0.retain(|&other| other != value);
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn shrink_to_fit(&mut self) {}

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn values(&self) -> Vec<i32> {
        self.0.clone()
    }
}
