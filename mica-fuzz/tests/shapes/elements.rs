//! Tracked elements: leaks, double drops, and what panics, forgotten results and lying iterators lay bare.

use std::collections::hash_map::DefaultHasher;
use std::hash::Hash;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::{Deref, DerefMut};
use std::ptr;

use mica_fuzz::{Tracked, TrackedUnit};

use crate::proof::reports;

macro_rules! signature {
    ($name:ident, $element:ty) => {
        #[mica_fuzz::signature(T = $element)]
        trait $name<T: Clone + Default + Ord + Hash>: Default {
            fn filled(items: impl Iterator<Item = T>) -> Self;
            fn push(&mut self, value: T);
            fn insert(&mut self, index: usize, value: T);
            fn pop(&mut self) -> Option<T>;
            #[mica(requires = self.len() > 0)]
            fn pop_unchecked(&mut self) -> T;
            fn clear(&mut self);
            fn repeat_last(&mut self);
            fn remove_equal(&mut self, value: &T);
            fn pop_smaller(&mut self, value: &T);
            fn pop_hashed(&mut self);
            fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool);
            fn map(&mut self, change: impl Fn(T) -> T);
            fn any(&mut self, test: impl Fn(&T) -> bool) -> bool;
            fn prepend(&mut self, items: impl ExactSizeIterator<Item = T>);
            fn drain(&mut self) -> impl Iterator<Item = T>;
            fn last_mut(&mut self) -> Option<impl DerefMut<Target = T>>;
            fn len(&self) -> usize;
            fn as_slice(&self) -> &[T];
            #[mica(invariant)]
            fn is_closed(&self) -> bool;
        }

        #[mica_fuzz::forward]
        impl<T: Clone + Default + Ord + Hash, const BUGGY: bool> $name<T> for Pile<T, BUGGY> {}
    };
}
signature!(Elements, Tracked);
signature!(Units, TrackedUnit);

#[derive(Default)]
struct Pile<T, const BUGGY: bool> {
    items: Vec<T>,
    /// Whether a guard or a constructor has yet to finish its work.
    is_open: bool,
}

/// A second owner of `item`. That is harmless, since a tracked element owns no memory.
fn duplicate<T>(item: &T) -> T {
    // SAFETY: the reference is valid, and dropping a tracked element twice only makes a note.
    unsafe { ptr::read(item) }
}

impl<T: Clone + Default + Ord + Hash, const BUGGY: bool> Pile<T, BUGGY> {
    /// Runs `work`. If that panics and `is_unsafe`, the last item is dropped and also kept.
    fn exposing<R>(&mut self, is_unsafe: bool, work: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let second_owner = self.items.last().filter(|_| is_unsafe).map(duplicate);
        let result = work(&mut self.items);
        std::mem::forget(second_owner);
        result
    }

    fn filled(items: impl Iterator<Item = T>) -> Self {
        let (promised, _) = items.size_hint();
        let items: Vec<_> = items.collect();
        Self { is_open: bug!(trusts_hint_at_first) && items.len() < promised, items }
    }
    fn push(&mut self, value: T) {
        self.items.push(value);
    }
    fn insert(&mut self, index: usize, value: T) {
        self.exposing(bug!(own_panic), |items| items.insert(index, value));
    }
    fn pop(&mut self) -> Option<T> {
        let last = self.items.pop()?;
        if bug!(double_drop) {
            drop([duplicate(&last), duplicate(&last)]);
        }
        Some(last)
    }
    fn pop_unchecked(&mut self) -> T {
        self.items.pop().unwrap_or_else(|| std::process::abort())
    }
    fn clear(&mut self) {
        if bug!(leak) {
            self.items.drain(..).for_each(std::mem::forget);
        }
        self.exposing(bug!(drop_panics), Vec::clear);
    }
    fn repeat_last(&mut self) {
        if bug!(garbage) {
            // SAFETY: a tracked element holds only numbers.
            drop(unsafe { MaybeUninit::<T>::zeroed().assume_init() });
        }
        if bug!(use_after_drop) {
            let value = T::default();
            let stale = ManuallyDrop::new(duplicate(&value));
            drop(value);
            drop(T::clone(&stale));
        }
        self.exposing(bug!(clone_panics), |items| items.extend(items.last().cloned()));
    }
    fn remove_equal(&mut self, value: &T) {
        let position = self.exposing(bug!(eq_panics), |items| items.iter().position(|item| item == value));
        if let Some(position) = position {
            self.items.remove(position);
        }
    }
    fn pop_smaller(&mut self, value: &T) {
        if self.exposing(bug!(ord_panics), |items| items.last() < Some(value)) {
            self.items.pop();
        }
    }
    fn pop_hashed(&mut self) {
        self.exposing(bug!(hash_panics), |items| items.hash(&mut DefaultHasher::new()));
        self.items.pop();
    }
    fn retain_mut(&mut self, keep: impl FnMut(&mut T) -> bool) {
        self.items.retain_mut(keep);
    }
    fn map(&mut self, change: impl Fn(T) -> T) {
        self.items = std::mem::take(&mut self.items).into_iter().map(change).collect();
    }
    fn any(&mut self, test: impl Fn(&T) -> bool) -> bool {
        self.exposing(bug!(closure_panics), |items| items.iter().any(test))
    }
    fn prepend(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let promised = items.len();
        let mut new: Vec<_> = self.exposing(bug!(iterator_panics), |_| items.collect());
        if bug!(trusts_hint) && new.len() < promised {
            new.extend(self.items.first().map(duplicate));
        }
        new.append(&mut self.items);
        self.items = new;
    }
    fn drain(&mut self) -> Drain<'_, T> {
        if !bug!(forgotten_drain) {
            return Drain { rest: std::mem::take(&mut self.items).into_iter(), stale: &mut self.items };
        }
        Drain { rest: Vec::from_iter(self.items.iter().map(duplicate)).into_iter(), stale: &mut self.items }
    }
    fn last_mut(&mut self) -> Option<Guard<'_, T>> {
        let last = self.items.last_mut()?;
        self.is_open = bug!(forgotten_guard);
        Some(Guard { last, is_open: &mut self.is_open })
    }
    fn len(&self) -> usize {
        self.items.len()
    }
    fn as_slice(&self) -> &[T] {
        &self.items
    }
    fn is_closed(&self) -> bool {
        !self.is_open
    }
}

/// It lets go of the items that are left in the pile only when it is dropped.
struct Drain<'a, T> {
    rest: std::vec::IntoIter<T>,
    stale: &'a mut Vec<T>,
}

impl<T> Iterator for Drain<'_, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.rest.next()
    }
}

impl<T> Drop for Drain<'_, T> {
    fn drop(&mut self) {
        self.stale.drain(..).for_each(std::mem::forget);
    }
}

struct Guard<'a, T> {
    last: &'a mut T,
    is_open: &'a mut bool,
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.last
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.last
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        *self.is_open = false;
    }
}

prove! {
    mica_fuzz::harness!(ElementsExpr, Pile<Tracked, false>, Pile<Tracked, true>) => {
        leak: 2, double_drop: 2, garbage: 2, use_after_drop: 2, own_panic: 2,
        drop_panics: 2, clone_panics: 2, eq_panics: 2, ord_panics: 2, hash_panics: 2,
        closure_panics: 2, iterator_panics: 2, trusts_hint: 2, trusts_hint_at_first: 2,
        forgotten_drain: 2, forgotten_guard: 3,
    }
    mica_fuzz::harness!(ElementsExpr, Pile<Tracked, true>, Pile<Tracked, false>) => { leak: 2, clone_panics: 2 }
    mica_fuzz::harness!(UnitsExpr, Pile<TrackedUnit, false>, Pile<TrackedUnit, true>) => {
        leak: 2, double_drop: 2, clone_panics: 2,
    }
    mica_fuzz::harness!(UnitsExpr, Pile<TrackedUnit, true>, Pile<TrackedUnit, false>) => { double_drop: 2 }
}

#[test]
fn a_report_names_the_element_the_call_and_the_fault() {
    reports(caught(), "leak", "An element is never dropped in Pile<Tracked, true>");
    reports(caught(), "leak", "never dropped Tracked(0), from `");
    reports(caught(), "double_drop", "dropped Tracked(0) twice, first in `pop`");
    reports(caught(), "use_after_drop", "used Tracked(0) after its drop in `repeat_last`");
    reports(caught(), "garbage", "never made is read in `Elements::repeat_last`");
    reports(caught(), "hash_panics", ", after a panic in `pop_hashed`");
    reports(caught(), "hash_panics", "Callback::Hash.panic_at(1)");
    reports(caught(), "closure_panics", "Callback::Closure.count()");
    reports(caught(), "forgotten_drain", "std::mem::forget(iter)");
    reports(caught(), "trusts_hint", "struct LyingIterator");
}

#[test]
fn the_blame_follows_the_bug_to_either_side() {
    for caught in caught() {
        let report = caught.failure.to_string();
        let headline = report.lines().next().unwrap();
        assert!(headline.contains("true>") && !headline.contains("false>"), "{report}");
    }
}
