//! Closures, in each way that they can be written.

use std::cmp::Ordering;

#[mica_fuzz::signature]
trait List {
    fn new(items: Vec<i32>) -> Self;
    fn retain(&mut self, keep: impl FnMut(&i32) -> bool);
    fn fold<B, F>(&self, start: B, step: F) -> B
    where
        F: Fn(B, i32) -> B;
    fn first_or(&self, other: impl FnOnce() -> i32) -> i32;
    fn fill(&mut self, next: &mut dyn FnMut() -> i32);
    fn map(&self, change: fn(i32) -> i32) -> Vec<i32>;
    fn update(&mut self, change: impl FnMut(&mut i32));
    fn label(&self, name: &dyn Fn(&str, usize, bool) -> String) -> String;
    #[allow(clippy::type_complexity)]
    fn pick(&self, choose: Box<dyn Fn(&[i32]) -> Option<u8> + Send>) -> Option<u8>;
    fn each(&self, visit: impl FnMut(usize, &i32));
    fn sort_by(&mut self, compare: impl Fn(&i32, &i32) -> Ordering);
    fn rename(name: String, change: impl FnOnce(&mut String) -> bool) -> (bool, String);
    fn items(&self) -> &[i32];
}

struct Subject<const BUGGY: bool>(Vec<i32>);

impl<const BUGGY: bool> List for Subject<BUGGY> {
    fn new(items: Vec<i32>) -> Self {
        Self(items)
    }
    fn retain(&mut self, mut keep: impl FnMut(&i32) -> bool) {
        let first = self.0.first().copied().filter(|_| bug!(asks_once));
        self.0.retain(|item| keep(first.as_ref().unwrap_or(item)));
    }
    fn fold<B, F: Fn(B, i32) -> B>(&self, start: B, step: F) -> B {
        let items = self.0.iter().copied();
        if bug!(folds_backwards) { items.rfold(start, step) } else { items.fold(start, step) }
    }
    fn first_or(&self, other: impl FnOnce() -> i32) -> i32 {
        self.0.first().copied().or(bug!(ignores).then_some(0)).unwrap_or_else(other)
    }
    fn fill(&mut self, next: &mut dyn FnMut() -> i32) {
        if bug!(calls_once) { self.0.fill(next()) } else { self.0.fill_with(next) }
    }
    fn map(&self, change: fn(i32) -> i32) -> Vec<i32> {
        self.0.iter().map(|&item| change(if bug!(maps_twice) { change(item) } else { item })).collect()
    }
    fn update(&mut self, change: impl FnMut(&mut i32)) {
        self.0.iter_mut().skip(bug!(skips).into()).for_each(change);
    }
    fn label(&self, name: &dyn Fn(&str, usize, bool) -> String) -> String {
        name(if bug!(first_argument) { "b" } else { "a" }, self.0.len(), bug!(last_argument))
    }
    fn pick(&self, choose: Box<dyn Fn(&[i32]) -> Option<u8> + Send>) -> Option<u8> {
        choose(if bug!(hides) { &[] } else { &self.0 })
    }
    fn each(&self, mut visit: impl FnMut(usize, &i32)) {
        self.0.iter().zip(bug!(counts_from_one).into()..).for_each(|(item, at)| visit(at, item));
    }
    // The two sorts agree only if the comparator is a lawful order.
    fn sort_by(&mut self, compare: impl Fn(&i32, &i32) -> Ordering) {
        if !BUGGY {
            return self.0.sort_by(compare);
        }
        for item in std::mem::take(&mut self.0) {
            let before = |other: &i32| {
                if bug!(swaps_arguments) { compare(&item, other) } else { compare(other, &item) }
            };
            let at = self
                .0
                .partition_point(|other| before(other).is_lt() || (before(other).is_eq() && !bug!(unstable)));
            self.0.insert(at, item);
        }
    }
    fn rename(mut name: String, change: impl FnOnce(&mut String) -> bool) -> (bool, String) {
        (if bug!(changes_a_copy) { change(&mut name.clone()) } else { change(&mut name) }, name)
    }
    fn items(&self) -> &[i32] {
        &self.0
    }
}

prove! {
    mica_fuzz::harness!(ListExpr, Subject<false>, Subject<true>) => {
        asks_once: 3, folds_backwards: 2, ignores: 2, calls_once: 3, maps_twice: 2, skips: 3, first_argument: 2,
        last_argument: 2, hides: 2, counts_from_one: 2, swaps_arguments: 3, unstable: 3, changes_a_copy: 1
    }
}

#[test]
fn they_shrink_to_something_readable() {
    crate::proof::reports(caught(), "ignores", "a.first_or(|| 1)");
    crate::proof::reports(caught(), "swaps_arguments", ".cmp(&");
}
