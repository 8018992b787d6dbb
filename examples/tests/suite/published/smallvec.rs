//! `SmallVec` against `Vec`, across the size at which it moves to the heap.

use std::cmp::Ordering;
use std::ops::RangeBounds;

use smallvec::SmallVec;

#[mica_fuzz::signature]
trait Vector<T>: Clone + Default + Ord + Extend<T> + FromIterator<T> {
    fn new() -> Self;
    fn with_capacity(capacity: usize) -> Self;
    fn reserve(&mut self, additional: usize);
    fn reserve_exact(&mut self, additional: usize);
    fn shrink_to_fit(&mut self);
    fn push(&mut self, value: T);
    fn pop(&mut self) -> Option<T>;
    fn insert(&mut self, index: usize, value: T);
    fn remove(&mut self, index: usize) -> T;
    fn swap_remove(&mut self, index: usize) -> T;
    fn truncate(&mut self, len: usize);
    fn clear(&mut self);
    fn append(&mut self, other: &mut Self);
    fn extend_from_slice(&mut self, other: &[T]);
    fn resize(&mut self, new_len: usize, value: T);
    fn resize_with(&mut self, new_len: usize, make: impl FnMut() -> T);
    fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool);
    fn dedup(&mut self);
    fn dedup_by(&mut self, same: impl FnMut(&mut T, &mut T) -> bool);
    fn dedup_by_key<K: PartialEq>(&mut self, key: impl FnMut(&mut T) -> K);
    fn drain(&mut self, range: impl RangeBounds<usize>) -> impl DoubleEndedIterator<Item = T>;
    fn into_iter(self) -> impl DoubleEndedIterator<Item = T>;
    fn into_boxed_slice(self) -> Box<[T]>;
    fn as_slice(&self) -> &[T];
    fn as_mut_slice(&mut self) -> &mut [T];
    fn get(&self, index: usize) -> Option<&T>;
    fn sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
}

#[mica_fuzz::forward]
impl Vector<i32> for Vec<i32> {}
#[mica_fuzz::forward]
impl Vector<i32> for SmallVec<[i32; 4]> {}

#[test]
fn agrees_with_vec() {
    mica_fuzz::harness!(VectorExpr, Vec<i32>, SmallVec<[i32; 4]>).check();
}
