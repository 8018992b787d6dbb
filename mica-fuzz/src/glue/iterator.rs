//! The adapter for a returned iterator.

use std::fmt::{self, Debug};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::nested::Collected;
use super::result::{Inspect, Offset, ResultAdapter};
use crate::exec::{Call, Disagreement, SizeHintPanic, panic_message};
use crate::exec::{Compare, ResultClass};
use crate::model::limits;
use crate::model::{IteratorEnd, IteratorOp, IteratorOps, View};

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
    type Seen = Walk<P::Seen>;
    fn inspect(&self, result: R, at: Offset, call: &mut Call<'_>) -> Self::Seen {
        walk(&self.0, self.1, result.into_iter(), at, call, |iter, step| match step.nth {
            None => iter.next(),
            Some(skip) => iter.nth(skip),
        })
    }
}

impl<R: IntoIterator<IntoIter: DoubleEndedIterator>, P: Inspect<R::Item>> Inspect<R> for Iterate<P, true> {
    type Seen = Walk<P::Seen>;
    fn inspect(&self, result: R, at: Offset, call: &mut Call<'_>) -> Self::Seen {
        walk(&self.0, self.1, result.into_iter(), at, call, |iter, step| match (step.end, step.nth) {
            (IteratorEnd::Front, None) => iter.next(),
            (IteratorEnd::Front, Some(skip)) => iter.nth(skip),
            (IteratorEnd::Back, None) => iter.next_back(),
            (IteratorEnd::Back, Some(skip)) => iter.nth_back(skip),
        })
    }
}

/// The items that an iterator gave.
pub struct Walk<T> {
    given: Collected<T>,
    stop: Stop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// It returned `None`.
    Ended,
    /// It was dropped after its single moves.
    Dropped,
    /// It gave as many items as Mica would take.
    Capped,
}

/// How many items to take. The cap follows each side's own hint, so the sides may be cut at different places.
fn cap((low, high): (usize, Option<usize>), weight: u64) -> usize {
    const ENDLESS: usize = 64;
    const UNKNOWN: usize = 256;
    let by_weight = UNKNOWN + 2 * weight as usize;
    match high {
        Some(high) if high <= limits::SIZE as usize => by_weight.max(high + 1),
        _ if low == usize::MAX => ENDLESS,
        _ => by_weight,
    }
}

#[inline]
fn hint(iter: &impl Iterator) -> Hint {
    catch_unwind(AssertUnwindSafe(|| iter.size_hint())).unwrap_or_else(|payload| {
        resume_unwind(Box::new(SizeHintPanic(panic_message(payload.as_ref()).to_owned())))
    })
}

fn walk<I: Iterator, P: Inspect<I::Item>>(
    adapter: &P,
    unordered: bool,
    mut iter: I,
    at: Offset,
    call: &mut Call<'_>,
    make: impl Fn(&mut I, IteratorOp) -> Option<I::Item>,
) -> Walk<P::Seen> {
    let drive = IteratorOps(call.operation(at.operation));
    let inner = Offset { operation: at.operation + 1, ..at }.items(unordered);
    let cap = cap(hint(&iter), call.size);
    let rest =
        drive.rest().into_iter().flat_map(|end| std::iter::repeat_n(IteratorOp { end, nth: None }, cap));
    let mut stop = if drive.rest().is_some() { Stop::Capped } else { Stop::Dropped };
    let mut hints = Hints::default();
    let mut items = Vec::new();
    for step in drive.single_ops().chain(rest) {
        hints.note(hint(&iter));
        // A far `nth` of an endless iterator would never return. A near one tells whether it has an end.
        let is_short = || iter.size_hint().1.is_some_and(|high| high <= cap);
        let too_far = step.nth.is_some_and(|skip| skip > cap) && !is_short();
        let step = if too_far { IteratorOp { nth: Some(cap), ..step } } else { step };
        let Some(item) = make(&mut iter, step) else {
            (stop, hints.overshoot) = (Stop::Ended, Some(step.nth.unwrap_or(0) as u128));
            break;
        };
        hints.taken += 1 + step.nth.unwrap_or(0) as u128;
        if too_far {
            stop = Stop::Capped;
            break;
        }
        items.push(adapter.inspect(item, inner.item::<P>(items.len(), false), call));
    }
    if let Some(how) = hints.lie() {
        call.breach(Disagreement::SizeHint, how);
    }
    Walk { given: Collected { items, unordered }, stop }
}

/// What an iterator's size hints have promised.
#[derive(Default)]
struct Hints {
    taken: u128,
    /// Once it has ended, how many items the last move may have skipped.
    overshoot: Option<u128>,
    /// The hints that promised the most and the fewest items in all, each with the items taken before it.
    most: Option<(u128, Hint)>,
    fewest: Option<(u128, Hint)>,
}

type Hint = (usize, Option<usize>);

impl Hints {
    fn note(&mut self, hint: Hint) {
        let at_least = |(before, (low, _)): (u128, Hint)| before + low as u128;
        let at_most =
            |(before, (_, high)): (u128, Hint)| high.map_or(u128::MAX, |high| before + high as u128);
        let now = (self.taken, hint);
        self.most = self.most.filter(|&most| at_least(most) >= at_least(now)).or(Some(now));
        self.fewest = self.fewest.filter(|&fewest| at_most(fewest) <= at_most(now)).or(Some(now));
    }

    fn lie(&self) -> Option<String> {
        let too_few = self
            .fewest
            .filter(|(before, (_, high))| high.is_some_and(|high| before + (high as u128) < self.taken));
        let most_left = self.overshoot.map_or(u128::MAX, |overshoot| self.taken + overshoot);
        let too_many = self.most.filter(|(before, (low, _))| before + *low as u128 > most_left);
        let (bound, total, (before, hint)) = match (too_few, too_many) {
            (Some(lie), _) => (if self.overshoot == Some(0) { "" } else { "at least " }, self.taken, lie),
            (_, lie) => (if self.overshoot == Some(0) { "" } else { "at most " }, most_left, lie?),
        };
        Some(format!(
            "gave the size hint {hint:?} after {before} items, with {bound}{} to come",
            total - before
        ))
    }
}

impl<T: Debug> Debug for Walk<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.given.fmt(out)?;
        out.write_str(if self.stop == Stop::Capped { " and more" } else { "" })
    }
}

impl<T: Compare> Compare for Walk<T> {
    fn same(&self, other: &Self) -> bool {
        let count = |walk: &Self| walk.given.items.len();
        let (short, long) = if count(self) <= count(other) { (self, other) } else { (other, self) };
        let cut = short.stop == Stop::Capped || (long.stop == Stop::Capped && count(long) == count(short));
        if !cut {
            return short.given.same(&long.given);
        }
        // The first items of two orders say nothing about each other.
        self.given.unordered || short.given.items[..].same(&long.given.items[..count(short)])
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.given.numbers(found);
    }
    fn class(&self) -> ResultClass {
        self.given.class()
    }
}
