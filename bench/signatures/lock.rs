//! The three-constant lock.

pub type Model = models::Counter;
pub type Subject = models::LockedCounter;

#[mica_fuzz::signature]
pub trait Lock {
    fn default() -> Self;
    fn first(&mut self, code: u32);
    fn second(&mut self, code: u64);
    fn third(&mut self, code: u32);
    fn count(&self) -> u64;
}

#[mica_fuzz::forward]
impl Lock for Model {}

#[mica_fuzz::forward]
impl Lock for Subject {}
