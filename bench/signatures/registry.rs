//! The registry, for the ablation.

pub type Model = models::Registry<false>;
pub type Subject = models::Registry<true>;

#[mica_fuzz::signature]
pub trait Registry: Default {
    fn open(&mut self, name: &str) -> u64;
    fn close(&mut self, ticket: u64);
    fn find(&self, name: &str) -> Option<u64>;
    fn read(&mut self);
    fn write(&mut self);
    fn sync(&mut self);
    fn reset(&mut self);
    fn clear(&mut self);
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl Registry for Model {}

#[mica_fuzz::forward]
impl Registry for Subject {}
