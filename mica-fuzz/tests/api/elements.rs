//! Tracked elements raise no false alarm, also on other threads, and work with one type alone.

use std::collections::{BTreeMap, BinaryHeap, HashMap, LinkedList, VecDeque};
use std::ops::{DerefMut, RangeBounds};

use mica_fuzz::{Harness, Signature, Tracked, TrackedUnit, harness};

#[track_caller]
fn passes<E: Signature>(harness: Harness<E>) {
    harness.seed(0).cases(500).max_size(70).run().unwrap();
}

/// Defines a module that runs the standard collections with one type of element.
macro_rules! standard {
    ($module:ident, $element:ty) => {
        mod $module {
            use super::*;

            #[mica_fuzz::signature(T = $element)]
            trait Sequence<T: Clone + Ord>: Clone + Ord + Extend<T> + FromIterator<T> {
                fn new() -> Self;
                fn insert(&mut self, index: usize, value: T);
                fn clear(&mut self);
                fn truncate(&mut self, len: usize);
                fn resize(&mut self, new_len: usize, value: T);
                fn resize_with(&mut self, new_len: usize, make: impl FnMut() -> T);
                fn retain(&mut self, keep: impl FnMut(&T) -> bool);
                fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool);
                fn append(&mut self, other: &mut Self);
                fn split_off(&mut self, at: usize) -> Self;
                fn drain(&mut self, range: impl RangeBounds<usize>) -> impl DoubleEndedIterator<Item = T>;
                fn get_mut(&mut self, index: usize) -> Option<&mut T>;
                fn rotate_left(&mut self, by: usize);
                fn contains(&self, value: &T) -> bool;
                fn into_iter(self) -> impl DoubleEndedIterator<Item = T>;
                fn iter<'a>(&'a self) -> impl Iterator<Item = &'a T>
                where
                    T: 'a;
                fn len(&self) -> usize;
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> Sequence<T> for Vec<T> {
                fn into_iter(self) -> impl DoubleEndedIterator<Item = T> {
                    IntoIterator::into_iter(self)
                }
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> Sequence<T> for VecDeque<T> {
                fn into_iter(self) -> impl DoubleEndedIterator<Item = T> {
                    IntoIterator::into_iter(self)
                }
            }

            #[mica_fuzz::signature(T = $element)]
            trait Vector<T: Clone + Ord>: FromIterator<T> {
                fn push(&mut self, value: T);
                fn dedup(&mut self);
                fn sort(&mut self);
                fn sort_unstable_by(&mut self, order: impl FnMut(&T, &T) -> std::cmp::Ordering);
                fn extend_from_slice(&mut self, other: &[T]);
                fn extend_from_within(&mut self, range: impl RangeBounds<usize>);
                fn extract_if(
                    &mut self,
                    range: impl RangeBounds<usize>,
                    filter: impl FnMut(&mut T) -> bool,
                ) -> impl Iterator<Item = T>;
                fn splice<R, I>(&mut self, range: R, items: I) -> std::vec::Splice<'_, I::IntoIter>
                where
                    R: RangeBounds<usize>,
                    I: IntoIterator<Item = T>;
                fn as_slice(&self) -> &[T];
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> Vector<T> for Vec<T> {}

            #[mica_fuzz::signature(T = $element)]
            trait List<T: Clone + Ord>: Clone + Ord + Extend<T> + FromIterator<T> {
                fn push_front(&mut self, value: T);
                fn push_back(&mut self, value: T);
                fn pop_back(&mut self) -> Option<T>;
                fn front_mut(&mut self) -> Option<&mut T>;
                fn clear(&mut self);
                fn append(&mut self, other: &mut Self);
                fn split_off(&mut self, at: usize) -> Self;
                fn contains(&self, value: &T) -> bool;
                fn back(&self) -> Option<&T>;
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> List<T> for LinkedList<T> {}
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> List<T> for VecDeque<T> {}

            #[mica_fuzz::signature(T = $element)]
            trait Heap<T: Clone + Ord>: Clone + Extend<T> + FromIterator<T> {
                fn push(&mut self, value: T);
                fn pop(&mut self) -> Option<T>;
                fn peek_mut(&mut self) -> Option<impl DerefMut<Target = T>>;
                fn retain(&mut self, keep: impl FnMut(&T) -> bool);
                fn append(&mut self, other: &mut Self);
                fn clear(&mut self);
                fn drain(&mut self) -> impl Iterator<Item = T>;
                fn into_sorted_vec(self) -> Vec<T>;
                fn as_slice(&self) -> &[T];
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord> Heap<T> for BinaryHeap<T> {}

            #[mica_fuzz::signature(T = $element)]
            trait Map<T: Clone + Ord + std::hash::Hash>: Clone + PartialEq + Extend<(T, T)> + FromIterator<(T, T)> {
                fn insert(&mut self, key: T, value: T) -> Option<T>;
                fn remove_entry(&mut self, key: &T) -> Option<(T, T)>;
                fn get(&self, key: &T) -> Option<&T>;
                fn get_mut(&mut self, key: &T) -> Option<&mut T>;
                fn retain(&mut self, keep: impl FnMut(&T, &mut T) -> bool);
                fn clear(&mut self);
                #[mica(unordered)]
                fn into_keys(self) -> impl Iterator<Item = T>;
                #[mica(unordered)]
                fn values<'a>(&'a self) -> impl Iterator<Item = &'a T>
                where
                    T: 'a;
                fn len(&self) -> usize;
            }
            #[mica_fuzz::forward]
            impl<T: Clone + Ord + std::hash::Hash> Map<T> for BTreeMap<T, T> {}
            #[mica_fuzz::forward]
            impl<T: Clone + Ord + std::hash::Hash> Map<T> for HashMap<T, T> {}

            #[test]
            fn sequences() {
                passes(harness!(SequenceExpr, Vec<$element>, VecDeque<$element>));
                passes(harness!(VectorExpr, Vec<$element>, Vec<$element>));
                passes(harness!(ListExpr, VecDeque<$element>, LinkedList<$element>));
            }

            #[test]
            fn heaps_and_maps() {
                passes(harness!(HeapExpr, BinaryHeap<$element>));
                passes(harness!(MapExpr, BTreeMap<$element, $element>, HashMap<$element, $element>));
            }
        }
    };
}
standard!(tracked, Tracked);
standard!(units, TrackedUnit);

#[mica_fuzz::signature]
trait Sink: Default {
    fn take(&mut self, element: Tracked);
    fn take_unit(&mut self, unit: TrackedUnit);
}

/// It hands each element to another thread, which clones it, and forgets the clone if it `LEAKS`.
#[derive(Default)]
struct Remote<const LEAKS: bool>;

impl<const LEAKS: bool> Sink for Remote<LEAKS> {
    fn take(&mut self, element: Tracked) {
        let work = move || {
            let clones = [element.clone(), Tracked::default()];
            if LEAKS {
                std::mem::forget(clones);
            }
        };
        std::thread::spawn(work).join().unwrap();
    }
    fn take_unit(&mut self, _: TrackedUnit) {}
}

#[test]
fn elements_are_counted_on_other_threads() {
    harness!(SinkExpr, Remote<false>).seed(0).cases(10).max_size(8).run().unwrap();
    let failure = harness!(SinkExpr, Remote<true>).seed(0).max_size(8).run().unwrap_err();
    assert!(failure.to_string().contains("never dropped Tracked(0), from `take`"), "{failure}");
    assert_eq!(failure.calls(), 2);
}

#[test]
fn a_unit_that_is_dropped_on_another_thread_is_no_leak() {
    mica_fuzz::audit(|| {
        let unit = TrackedUnit::new();
        std::thread::spawn(move || drop(unit)).join().unwrap();
    });
}

#[test]
fn an_audit_does_not_see_the_leak_of_another_thread() {
    mica_fuzz::audit(|| {
        let other = std::thread::spawn(|| mica_fuzz::audit(|| std::mem::forget(Tracked::new(7))));
        let message = other.join().unwrap_err().downcast::<String>().unwrap();
        assert_eq!(*message, "the program never dropped Tracked(7)");
    });
}
