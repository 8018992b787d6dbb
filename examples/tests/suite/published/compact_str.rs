//! `CompactString` against `String`, across the size at which it moves to the heap.

use std::ops::RangeBounds;

use compact_str::CompactString;

#[mica_fuzz::signature]
trait Text: Clone + Default + Ord + Extend<char> + FromIterator<char> {
    fn from(text: &str) -> Self;
    fn with_capacity(capacity: usize) -> Self;
    fn from_utf16_lossy(units: &[u16]) -> Self;
    fn reserve(&mut self, additional: usize);
    fn shrink_to(&mut self, min_capacity: usize);
    fn shrink_to_fit(&mut self);
    fn push(&mut self, letter: char);
    fn push_str(&mut self, text: &str);
    fn pop(&mut self) -> Option<char>;
    fn insert(&mut self, index: usize, letter: char);
    fn insert_str(&mut self, index: usize, text: &str);
    fn remove(&mut self, index: usize) -> char;
    fn truncate(&mut self, len: usize);
    fn clear(&mut self);
    fn retain(&mut self, keep: impl FnMut(char) -> bool);
    fn split_off(&mut self, at: usize) -> Self;
    fn drain(&mut self, range: impl RangeBounds<usize>) -> impl DoubleEndedIterator<Item = char>;
    fn replace_range(&mut self, range: impl RangeBounds<usize>, text: &str);
    fn repeat(&self, times: usize) -> Self;
    fn to_lowercase(&self) -> Self;
    fn to_uppercase(&self) -> Self;
    fn to_ascii_uppercase(&self) -> Self;
    fn make_ascii_lowercase(&mut self);
    fn as_str(&self) -> &str;
    fn as_bytes(&self) -> &[u8];
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
}

#[mica_fuzz::forward]
impl Text for String {}
#[mica_fuzz::forward]
impl Text for CompactString {}

#[test]
fn agrees_with_string() {
    mica_fuzz::harness!(TextExpr, String, CompactString).check();
}
