//! `BTreeSet` against a sorted `Vec`. They agree, so this measures costs.

pub type Model = models::SortedVec;
pub type Subject = std::collections::BTreeSet<i32>;

#[mica_fuzz::signature]
pub trait Set {
    fn default() -> Self;
    fn insert(&mut self, item: i32) -> bool;
    fn remove(&mut self, item: &i32) -> bool;
    fn contains(&self, item: &i32) -> bool;
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl Set for Model {}

#[mica_fuzz::forward]
impl Set for Subject {}
