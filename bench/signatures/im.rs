//! im's ordered map against a `BTreeMap`.

pub type Model = std::collections::BTreeMap<i32, i32>;
pub type Subject = im::OrdMap<i32, i32>;

#[mica_fuzz::signature]
pub trait Sorted {
    fn new() -> Self;
    fn insert(&mut self, key: i32, value: i32) -> Option<i32>;
    fn remove(&mut self, key: &i32) -> Option<i32>;
    fn get(&self, key: &i32) -> Option<&i32>;
    fn len(&self) -> usize;
    fn first_from(&self, key: i32) -> Option<(&i32, &i32)>;
}

#[mica_fuzz::forward]
impl Sorted for Model {
    fn first_from(&self, key: i32) -> Option<(&i32, &i32)> {
        self.range(key..).next()
    }
}

#[mica_fuzz::forward]
impl Sorted for Subject {
    fn first_from(&self, key: i32) -> Option<(&i32, &i32)> {
        self.range(key..).next()
    }
}
