use std::cmp::Ordering;
use std::collections::TryReserveError;
use std::ops::RangeBounds;
use std::slice::{Chunks, ChunksMut, Iter, IterMut, SliceIndex, Split, Windows};
use std::vec::{Drain, ExtractIf, Splice};

#[mica_fuzz::signature]
#[rustfmt::skip]
trait Vector<T> {
    fn new() -> Self;
    fn with_capacity(capacity: usize) -> Self;
    fn capacity(&self) -> usize;
    fn reserve(&mut self, additional: usize);
    fn reserve_exact(&mut self, additional: usize);
    fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError>;
    fn shrink_to_fit(&mut self);
    fn shrink_to(&mut self, min_capacity: usize);
    fn into_boxed_slice(self) -> Box<[T]>;
    fn truncate(&mut self, len: usize);
    fn as_slice(&self) -> &[T];
    fn as_mut_slice(&mut self) -> &mut [T];
    fn swap_remove(&mut self, index: usize) -> T;
    fn insert(&mut self, index: usize, element: T);
    fn remove(&mut self, index: usize) -> T;
    fn retain<F>(&mut self, f: F) where F: FnMut(&T) -> bool;
    fn retain_mut<F>(&mut self, f: F) where F: FnMut(&mut T) -> bool;
    fn dedup_by_key<F, K>(&mut self, key: F) where F: FnMut(&mut T) -> K, K: PartialEq;
    fn dedup_by<F>(&mut self, same_bucket: F) where F: FnMut(&mut T, &mut T) -> bool;
    fn dedup(&mut self) where T: PartialEq;
    fn push(&mut self, value: T);
    fn pop(&mut self) -> Option<T>;
    fn pop_if(&mut self, predicate: impl FnOnce(&mut T) -> bool) -> Option<T>;
    fn append(&mut self, other: &mut Self);
    fn drain<R>(&mut self, range: R) -> Drain<'_, T> where R: RangeBounds<usize>;
    fn clear(&mut self);
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
    fn split_off(&mut self, at: usize) -> Self;
    fn resize_with<F>(&mut self, new_len: usize, f: F) where F: FnMut() -> T;
    fn resize(&mut self, new_len: usize, value: T) where T: Clone;
    fn extend_from_slice(&mut self, other: &[T]) where T: Clone;
    fn extend_from_within<R>(&mut self, src: R) where R: RangeBounds<usize>, T: Clone;
    fn splice<R, I>(&mut self, range: R, replace_with: I) -> Splice<'_, I::IntoIter> where R: RangeBounds<usize>, I: IntoIterator<Item = T>;
    fn extract_if<F, R>(&mut self, range: R, filter: F) -> ExtractIf<'_, T, F> where F: FnMut(&mut T) -> bool, R: RangeBounds<usize>;
    fn first(&self) -> Option<&T>;
    fn last_mut(&mut self) -> Option<&mut T>;
    fn split_first(&self) -> Option<(&T, &[T])>;
    fn split_last_mut(&mut self) -> Option<(&mut T, &mut [T])>;
    fn first_chunk<const N: usize>(&self) -> Option<&[T; N]>;
    fn get<I>(&self, index: I) -> Option<&I::Output> where I: SliceIndex<[T]>;
    fn get_mut<I>(&mut self, index: I) -> Option<&mut <I as SliceIndex<[T]>>::Output> where I: SliceIndex<[T]>;
    fn swap(&mut self, a: usize, b: usize);
    fn iter(&self) -> Iter<'_, T>;
    fn iter_mut(&mut self) -> IterMut<'_, T>;
    fn windows(&self, size: usize) -> Windows<'_, T>;
    fn chunks(&self, chunk_size: usize) -> Chunks<'_, T>;
    fn chunks_mut(&mut self, chunk_size: usize) -> ChunksMut<'_, T>;
    fn split_at_mut(&mut self, mid: usize) -> (&mut [T], &mut [T]);
    fn split<F>(&self, pred: F) -> Split<'_, T, F> where F: FnMut(&T) -> bool;
    fn contains(&self, x: &T) -> bool where T: PartialEq;
    fn starts_with(&self, needle: &[T]) -> bool where T: PartialEq;
    fn binary_search(&self, x: &T) -> Result<usize, usize> where T: Ord;
    fn binary_search_by<'a, F>(&'a self, f: F) -> Result<usize, usize> where F: FnMut(&'a T) -> Ordering, T: 'a;
    fn binary_search_by_key<'a, B, F>(&'a self, b: &B, f: F) -> Result<usize, usize> where F: FnMut(&'a T) -> B, B: Ord, T: 'a;
    fn sort_by<F>(&mut self, compare: F) where F: FnMut(&T, &T) -> Ordering;
    fn sort_by_key<K, F>(&mut self, f: F) where F: FnMut(&T) -> K, K: Ord;
    fn select_nth_unstable(&mut self, index: usize) -> (&mut [T], &mut T, &mut [T]) where T: Ord;
    fn rotate_left(&mut self, mid: usize);
    fn copy_within<R: RangeBounds<usize>>(&mut self, src: R, dest: usize) where T: Copy;
    fn swap_with_slice(&mut self, other: &mut [T]);
    fn to_vec(&self) -> Vec<T> where T: Clone;
    fn repeat(&self, n: usize) -> Vec<T> where T: Copy;
}

super::wrapper!(Vec<i32> {
    fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }
    fn into_boxed_slice(self) -> Box<[i32]> {
        self.0.into()
    }
    fn split_off(&mut self, at: usize) -> Self {
        Self(self.0.split_off(at))
    }
});

#[mica_fuzz::forward]
impl<T> Vector<T> for Vec<T> {}
#[mica_fuzz::forward]
impl Vector<i32> for Wrapper {}

#[test]
fn runs() {
    super::tests_every_method(mica_fuzz::harness!(VectorExpr, Vec<i32>, Wrapper));
}
