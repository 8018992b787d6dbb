/// A set, as its items in order.
#[derive(Clone, Debug, Default)]
pub struct SortedVec(Vec<i32>);

impl SortedVec {
    pub fn insert(&mut self, item: i32) -> bool {
        self.0.binary_search(&item).map_err(|at| self.0.insert(at, item)).is_err()
    }

    pub fn remove(&mut self, item: &i32) -> bool {
        self.0.binary_search(item).map(|at| self.0.remove(at)).is_ok()
    }

    pub fn contains(&self, item: &i32) -> bool {
        self.0.binary_search(item).is_ok()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
