//! Checks that an iterator's size hints agree with the items that it gives.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::exec::{SizeHintPanic, panic_message};

pub(super) type SizeHint = (usize, Option<usize>);

/// Marks a panic as coming from `size_hint`, because the program in a report does not show that call.
#[inline]
pub(super) fn size_hint(iter: &impl Iterator) -> SizeHint {
    catch_unwind(AssertUnwindSafe(|| iter.size_hint())).unwrap_or_else(|payload| {
        resume_unwind(Box::new(SizeHintPanic(panic_message(payload.as_ref()).to_owned())))
    })
}

/// A size hint, and how many items had been taken when it was given.
#[derive(Clone, Copy)]
struct Promise {
    taken: u128,
    hint: SizeHint,
}

impl Promise {
    /// The fewest items that the iterator may give in all.
    #[inline]
    fn min_total(self) -> u128 {
        self.taken + self.hint.0 as u128
    }

    /// The most items that the iterator may give in all.
    #[inline]
    fn max_total(self) -> u128 {
        self.hint.1.map_or(u128::MAX, |high| self.taken + high as u128)
    }

    /// Describes the promise beside the `total` that broke it, which `qualifier` may mark as a bound.
    fn describe(self, qualifier: &str, total: u128) -> String {
        let Self { taken, hint } = self;
        format!("gave the size hint {hint:?} after {taken} items, with {qualifier}{} to come", total - taken)
    }
}

/// What an iterator has promised, and what it has given.
#[derive(Default)]
pub(super) struct SizeHints {
    /// How many items have been returned or skipped.
    taken: u128,
    /// Once the iterator has ended, how many more items the last `nth` may have skipped.
    maybe_skipped: Option<u128>,
    /// The earliest promise with the highest minimum.
    highest_min: Option<Promise>,
    /// The earliest promise with the lowest maximum.
    lowest_max: Option<Promise>,
}

impl SizeHints {
    pub fn record_hint(&mut self, hint: SizeHint) {
        let promise = Promise { taken: self.taken, hint };
        if self.highest_min.is_none_or(|highest| promise.min_total() > highest.min_total()) {
            self.highest_min = Some(promise);
        }
        if self.lowest_max.is_none_or(|lowest| promise.max_total() < lowest.max_total()) {
            self.lowest_max = Some(promise);
        }
    }

    /// Records that the iterator gave an item, after skipping `skipped` others.
    #[inline]
    pub fn record_item(&mut self, skipped: usize) {
        self.taken += 1 + skipped as u128;
    }

    /// Records that the iterator gave `None` when asked to skip `skipped` items.
    #[inline]
    pub fn record_end(&mut self, skipped: usize) {
        self.maybe_skipped = Some(skipped as u128);
    }

    /// Describes a hint that was wrong, if there was one.
    pub fn violation(&self) -> Option<String> {
        let is_exact = self.maybe_skipped == Some(0);
        if let Some(promise) = self.lowest_max
            && promise.max_total() < self.taken
        {
            return Some(promise.describe(if is_exact { "" } else { "at least " }, self.taken));
        }
        let max_total = self.taken + self.maybe_skipped?;
        if let Some(promise) = self.highest_min
            && promise.min_total() > max_total
        {
            return Some(promise.describe(if is_exact { "" } else { "at most " }, max_total));
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::{SizeHint, SizeHints};

    /// The violation of an iterator that gives `hint` at first, and then two items.
    fn violation(hint: SizeHint) -> Option<String> {
        let mut hints = SizeHints::default();
        hints.record_hint(hint);
        hints.record_item(1);
        hints.record_end(0);
        hints.violation()
    }

    #[test]
    fn only_a_hint_that_excludes_the_count_is_wrong() {
        assert_eq!(violation((2, Some(2))), None);
        assert_eq!(violation((0, None)), None);
        assert_eq!(
            violation((3, None)).unwrap(),
            "gave the size hint (3, None) after 0 items, with 2 to come"
        );
        assert!(violation((0, Some(1))).is_some());
    }
}
