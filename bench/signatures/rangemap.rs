//! rangemap's inclusive set against a flag for each point.

pub type Model = models::Points;
pub type Subject = rangemap::RangeInclusiveSet<u8>;

#[mica_fuzz::signature]
pub trait Ranges {
    fn default() -> Self;
    #[mica(requires = start <= end)]
    fn insert(&mut self, start: u8, end: u8);
    #[mica(requires = start <= end)]
    fn remove(&mut self, start: u8, end: u8);
    fn contains(&self, point: &u8) -> bool;
    fn eq(&self, other: &Self) -> bool;
    fn ranges(&self) -> Vec<(u8, u8)>;
}

#[mica_fuzz::forward]
impl Ranges for Model {}

#[mica_fuzz::forward]
impl Ranges for Subject {
    fn insert(&mut self, start: u8, end: u8) {
        self.insert(start..=end);
    }
    fn remove(&mut self, start: u8, end: u8) {
        self.remove(start..=end);
    }
    fn ranges(&self) -> Vec<(u8, u8)> {
        self.iter().map(|range| (*range.start(), *range.end())).collect()
    }
}
