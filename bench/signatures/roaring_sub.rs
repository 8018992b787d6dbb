//! roaring's 32-bit set against a `BTreeSet`.

pub type Model = std::collections::BTreeSet<u32>;
pub type Subject = roaring08::RoaringBitmap;

#[mica_fuzz::signature]
pub trait Bitmap {
    fn new() -> Self;
    fn insert(&mut self, value: u32) -> bool;
    fn remove(&mut self, value: u32) -> bool;
    fn contains(&self, value: u32) -> bool;
    fn len(&self) -> u64;
    fn or(&self, other: &Self) -> Self;
    fn and(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

#[mica_fuzz::forward]
impl Bitmap for Model {
    fn remove(&mut self, value: u32) -> bool {
        self.remove(&value)
    }
    fn contains(&self, value: u32) -> bool {
        self.contains(&value)
    }
    fn len(&self) -> u64 {
        self.len() as u64
    }
    fn or(&self, other: &Self) -> Self {
        self | other
    }
    fn and(&self, other: &Self) -> Self {
        self & other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}

#[mica_fuzz::forward]
impl Bitmap for Subject {
    fn or(&self, other: &Self) -> Self {
        self | other
    }
    fn and(&self, other: &Self) -> Self {
        self & other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}
