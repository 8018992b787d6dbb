//! A signature whose handles are changed and used up. Nothing here may change, since `golden/v2/blocks/` is stored
//! against it.

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Blocks {
    type Key;
    fn new() -> Self;
    fn lend(&mut self, size: u8) -> Option<Self::Key>;
    fn mark(&self, key: &mut Self::Key);
    fn join(&mut self, first: &Self::Key, second: &Self::Key) -> Self::Key;
    fn give_back(&mut self, key: Self::Key);
}
