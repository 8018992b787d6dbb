/// A map that keeps its entries in the order of their last insertion.
#[derive(Clone, Debug, Default)]
pub struct OrderedMap(Vec<(i32, i32)>);

impl OrderedMap {
    pub fn insert(&mut self, key: i32, value: i32) -> Option<i32> {
        let old = self.remove(&key);
        self.0.push((key, value));
        old
    }

    pub fn remove(&mut self, key: &i32) -> Option<i32> {
        let at = self.0.iter().position(|entry| entry.0 == *key)?;
        Some(self.0.remove(at).1)
    }

    pub fn get(&self, key: &i32) -> Option<&i32> {
        self.0.iter().find(|entry| entry.0 == *key).map(|entry| &entry.1)
    }

    pub fn pop_front(&mut self) -> Option<(i32, i32)> {
        (!self.0.is_empty()).then(|| self.0.remove(0))
    }

    pub fn shrink_to_fit(&mut self) {}

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn entries(&self) -> Vec<(i32, i32)> {
        self.0.clone()
    }
}
