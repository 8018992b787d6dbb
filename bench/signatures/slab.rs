//! slab against a bag of values.

pub type Model = models::Bag;
pub type Subject = slab::Slab<i32>;

#[mica_fuzz::signature]
pub trait Storage {
    fn default() -> Self;
    fn collect(#[mica(range = 0..10_000)] entries: Vec<(usize, i32)>) -> Self;
    fn insert(&mut self, value: i32);
    fn remove_all(&mut self, value: i32);
    fn clear(&mut self);
    fn shrink_to_fit(&mut self);
    fn len(&self) -> usize;
    #[mica(unordered)]
    fn values(&self) -> Vec<i32>;
}

#[mica_fuzz::forward]
impl Storage for Model {}

#[mica_fuzz::forward]
impl Storage for Subject {
    fn collect(entries: Vec<(usize, i32)>) -> Self {
        entries.into_iter().collect()
    }
    fn insert(&mut self, value: i32) {
        self.insert(value);
    }
    fn remove_all(&mut self, value: i32) {
        self.retain(|_, other| *other != value);
    }
    fn values(&self) -> Vec<i32> {
        self.iter().map(|(_, &value)| value).collect()
    }
}
