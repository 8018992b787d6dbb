//! hashlink's map against a list of entries.

pub type Model = models::OrderedMap;
pub type Subject = hashlink::LinkedHashMap<i32, i32>;

#[mica_fuzz::signature]
pub trait Linked {
    fn default() -> Self;
    fn insert(&mut self, key: i32, value: i32) -> Option<i32>;
    fn remove(&mut self, key: &i32) -> Option<i32>;
    fn get(&self, key: &i32) -> Option<&i32>;
    fn pop_front(&mut self) -> Option<(i32, i32)>;
    fn shrink_to_fit(&mut self);
    fn len(&self) -> usize;
    fn entries(&self) -> Vec<(i32, i32)>;
}

#[mica_fuzz::forward]
impl Linked for Model {}

#[mica_fuzz::forward]
impl Linked for Subject {
    fn entries(&self) -> Vec<(i32, i32)> {
        self.iter().map(|(&key, &value)| (key, value)).collect()
    }
}
