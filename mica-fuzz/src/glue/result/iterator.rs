//! The adapter for a returned iterator.

use std::fmt::{self, Debug};
use std::iter::repeat_n;

use super::adapter::{Inspect, Offset, ResultAdapter, forgotten};
use super::collection::Collected;
use super::size_hints::{SizeHint, SizeHints, size_hint};
use crate::exec::{Call, Compare, Disagreement, ResultClass, Texts};
use crate::model::{IteratorEnd, IteratorOp, IteratorOps, View, limits};

/// The items of an iterator, for a `compare` function.
pub fn collect<I: IntoIterator>(items: I) -> Vec<I::Item> {
    items.into_iter().take(limits::COLLECTED).collect()
}

/// An iterator, and whether the order of its items is ignored.
pub struct Iterate<P, const DOUBLE_ENDED: bool>(pub P, pub bool);

impl<P: ResultAdapter, const DOUBLE_ENDED: bool> ResultAdapter for Iterate<P, DOUBLE_ENDED> {
    const SLOTS: usize = P::SLOTS * View::KEPT_ITEMS;
    const OPERATIONS: usize = 1 + P::OPERATIONS;
    fn view(&self) -> View {
        View::Iterator { item: Box::new(self.0.view()), unordered: self.1, double_ended: DOUBLE_ENDED }
    }
}

impl<R: IntoIterator, P: Inspect<R::Item>> Inspect<R> for Iterate<P, false> {
    type Seen = Yielded<P::Seen>;
    fn inspect(&self, result: R, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        self.consume(result.into_iter(), offset, call, |iter, operation| match operation.nth {
            None => iter.next(),
            Some(skip) => iter.nth(skip),
        })
    }
}

impl<R: IntoIterator<IntoIter: DoubleEndedIterator>, P: Inspect<R::Item>> Inspect<R> for Iterate<P, true> {
    type Seen = Yielded<P::Seen>;
    fn inspect(&self, result: R, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        self.consume(result.into_iter(), offset, call, |iter, operation| {
            match (operation.end, operation.nth) {
                (IteratorEnd::Front, None) => iter.next(),
                (IteratorEnd::Front, Some(skip)) => iter.nth(skip),
                (IteratorEnd::Back, None) => iter.next_back(),
                (IteratorEnd::Back, Some(skip)) => iter.nth_back(skip),
            }
        })
    }
}

impl<P, const DOUBLE_ENDED: bool> Iterate<P, DOUBLE_ENDED> {
    /// Takes items from `iter` as the call's iterator operations say. `apply` makes one operation.
    fn consume<I: Iterator>(
        &self,
        mut iter: I,
        offset: Offset,
        call: &mut Call<'_>,
        apply: impl Fn(&mut I, IteratorOp) -> Option<I::Item>,
    ) -> Yielded<P::Seen>
    where
        P: Inspect<I::Item>,
    {
        let operations = IteratorOps(call.operation(offset.operation));
        if let Some(taken) = forgotten::<I>() {
            for _ in 0..taken {
                apply(
                    &mut iter,
                    IteratorOp { end: operations.rest().unwrap_or(IteratorEnd::Front), nth: None },
                );
            }
            std::mem::forget(iter);
            return Yielded {
                collected: Collected { items: Vec::new(), unordered: self.1 },
                is_cut_short: true,
            };
        }
        let first_item = Offset { operation: offset.operation + 1, ..offset };
        let limit = item_limit(size_hint(&iter), call.size);
        let rest =
            operations.rest().into_iter().flat_map(|end| repeat_n(IteratorOp { end, nth: None }, limit));

        let mut collected = Collected { items: Vec::new(), unordered: self.1 };
        let mut is_cut_short = operations.rest().is_some();
        let mut hints = SizeHints::default();
        for mut operation in operations.single_ops().chain(rest) {
            hints.record_hint(size_hint(&iter));
            // A far `nth` of an endless iterator would never return. A near one tells whether it has an end.
            let is_too_far = operation.nth.is_some_and(|skip| skip > limit)
                && iter.size_hint().1.is_none_or(|high| high > limit);
            if is_too_far {
                operation.nth = Some(limit);
            }
            let skipped = operation.nth.unwrap_or(0);
            let Some(item) = apply(&mut iter, operation) else {
                hints.record_end(skipped);
                is_cut_short = false;
                break;
            };
            hints.record_item(skipped);
            if is_too_far {
                is_cut_short = true;
                break;
            }
            let offset = collected.next_offset::<P>(first_item, false);
            collected.items.push(self.0.inspect(item, offset, call));
        }
        if let Some(violation) = hints.violation() {
            call.breach(Disagreement::SizeHint, violation);
        }
        if is_cut_short {
            call.gaps().cut_iterators += 1;
        }
        Yielded { collected, is_cut_short }
    }
}

/// How many items to take. The limit follows each side's own hint, so the sides may be cut at different places.
fn item_limit((low, high): SizeHint, size_estimate: u64) -> usize {
    const IF_ENDLESS: usize = 64;
    const IF_UNKNOWN: usize = 256;
    let by_size = IF_UNKNOWN + 2 * size_estimate as usize;
    match high {
        Some(high) if high <= limits::SIZE as usize => by_size.max(high + 1),
        _ if low == usize::MAX => IF_ENDLESS,
        _ => by_size,
    }
}

/// The items that an iterator gave.
pub struct Yielded<T> {
    collected: Collected<T>,
    /// Whether Mica stopped at its own limit, and not at the end of the iterator or of the operations.
    is_cut_short: bool,
}

impl<T> Yielded<T> {
    fn len(&self) -> usize {
        self.collected.items.len()
    }
}

impl<T: Debug> Debug for Yielded<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.collected.fmt(out)?;
        if self.is_cut_short {
            out.write_str(" and more")?;
        }
        Ok(())
    }
}

impl<T: Compare> Compare for Yielded<T> {
    const TEXTS: bool = T::TEXTS;
    fn same(&self, other: &Self) -> bool {
        let (shorter, longer) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let is_prefix = shorter.is_cut_short || (longer.is_cut_short && longer.len() == shorter.len());
        if !is_prefix {
            return shorter.collected.same(&longer.collected);
        }
        // The first items of two arbitrary orders say nothing about each other.
        self.collected.unordered || shorter.collected.items[..].same(&longer.collected.items[..shorter.len()])
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.collected.numbers(found);
    }
    fn texts(&self, found: &mut Texts) {
        self.collected.texts(found);
    }
    fn class(&self) -> ResultClass {
        self.collected.class()
    }
}
