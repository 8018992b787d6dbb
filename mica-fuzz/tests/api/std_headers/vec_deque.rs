use std::collections::VecDeque;
use std::collections::vec_deque::{Drain, Iter, IterMut};
use std::ops::RangeBounds;

#[mica_fuzz::signature(T = String)]
#[rustfmt::skip]
trait Deque<T> {
    fn new() -> Self;
    fn get(&self, index: usize) -> Option<&T>;
    fn get_mut(&mut self, index: usize) -> Option<&mut T>;
    fn swap(&mut self, i: usize, j: usize);
    fn reserve(&mut self, additional: usize);
    fn truncate(&mut self, len: usize);
    fn iter(&self) -> Iter<'_, T>;
    fn iter_mut(&mut self) -> IterMut<'_, T>;
    fn as_slices(&self) -> (&[T], &[T]);
    fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]);
    fn len(&self) -> usize;
    fn range<R>(&self, range: R) -> Iter<'_, T> where R: RangeBounds<usize>;
    fn range_mut<R>(&mut self, range: R) -> IterMut<'_, T> where R: RangeBounds<usize>;
    fn drain<R>(&mut self, range: R) -> Drain<'_, T> where R: RangeBounds<usize>;
    fn contains(&self, x: &T) -> bool where T: PartialEq<T>;
    fn front(&self) -> Option<&T>;
    fn back_mut(&mut self) -> Option<&mut T>;
    fn pop_front(&mut self) -> Option<T>;
    fn pop_back(&mut self) -> Option<T>;
    fn push_front(&mut self, value: T);
    fn push_back(&mut self, value: T);
    fn swap_remove_front(&mut self, index: usize) -> Option<T>;
    fn insert(&mut self, index: usize, value: T);
    fn remove(&mut self, index: usize) -> Option<T>;
    fn append(&mut self, other: &mut Self);
    fn retain_mut<F>(&mut self, f: F) where F: FnMut(&mut T) -> bool;
    fn resize_with(&mut self, new_len: usize, generator: impl FnMut() -> T);
    fn make_contiguous(&mut self) -> &mut [T];
    fn rotate_left(&mut self, n: usize);
    fn partition_point<P>(&self, pred: P) -> usize where P: FnMut(&T) -> bool;
    fn resize(&mut self, new_len: usize, value: T) where T: Clone;
}

super::wrapper!(VecDeque<String> {});

#[mica_fuzz::forward]
impl<T> Deque<T> for VecDeque<T> {}
#[mica_fuzz::forward]
impl Deque<String> for Wrapper {}

#[test]
fn runs() {
    super::tests_every_method(mica_fuzz::harness!(DequeExpr, VecDeque<String>, Wrapper));
}
