//! The adapter for a returned collection, and the items that it or an iterator leaves to compare.

use std::fmt::{self, Debug};

use super::adapter::{Inspect, Offset, ResultAdapter};
use super::printed::Verbatim;
use crate::exec::{Call, Compare, ResultClass, Texts, same_multiset};
use crate::model::{View, limits};

/// A collection, and whether the order of its items is ignored.
pub struct Items<P>(pub P, pub bool);

impl<P: ResultAdapter> ResultAdapter for Items<P> {
    const SLOTS: usize = P::SLOTS * View::KEPT_ITEMS;
    const OPERATIONS: usize = P::OPERATIONS;
    fn view(&self) -> View {
        View::Items { item: Box::new(self.0.view()), unordered: self.1 }
    }
}

impl<R: IntoIterator, P: Inspect<R::Item>> Inspect<R> for Items<P> {
    type Seen = Collected<P::Seen>;
    fn inspect(&self, result: R, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        let mut collected = Collected { items: Vec::new(), unordered: self.1 };
        let mut items = result.into_iter().take(limits::SIZE as usize).peekable();
        while let Some(item) = items.next() {
            let is_last = items.peek().is_none();
            let offset = collected.next_offset::<P>(offset, is_last);
            collected.items.push(self.0.inspect(item, offset, call));
        }
        collected
    }
}

/// What is left to compare of the items of a collection or an iterator.
pub struct Collected<T> {
    /// What is left of each item.
    pub items: Vec<T>,
    /// Whether their order is ignored.
    pub unordered: bool,
}

impl<T> Collected<T> {
    /// The offset of the next item, given that of the first. `P` is the adapter for an item.
    ///
    /// Only the first few items and the last become variables. Unordered items do not pair up with those of
    /// the other side, so none of them does.
    #[inline]
    pub(super) fn next_offset<P: ResultAdapter>(&self, first: Offset, is_last: bool) -> Offset {
        const LAST_PLACE: usize = View::KEPT_ITEMS - 1;
        let index = self.items.len();
        if self.unordered || (index >= LAST_PLACE && !is_last) {
            return Offset { slot: None, ..first };
        }
        Offset { slot: first.slot.map(|slot| slot + index.min(LAST_PLACE) * P::SLOTS), ..first }
    }
}

/// Unordered items print sorted, so that the report points at a real difference.
impl<T: Debug> Debug for Collected<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.unordered {
            return self.items.fmt(out);
        }
        let mut printed: Vec<_> = self.items.iter().map(|item| Verbatim(format!("{item:?}"))).collect();
        // Shorter texts come first, so that 9 is printed before 10.
        printed.sort_by(|Verbatim(left), Verbatim(right)| left.len().cmp(&right.len()).then(left.cmp(right)));
        out.debug_set().entries(printed).finish()
    }
}

impl<T: Compare> Compare for Collected<T> {
    const TEXTS: bool = T::TEXTS;
    fn same(&self, other: &Self) -> bool {
        if self.unordered { same_multiset(&self.items, &other.items) } else { self.items.same(&other.items) }
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.items.numbers(found);
        if self.unordered {
            found.sort_unstable();
        }
    }
    fn texts(&self, found: &mut Texts) {
        // An order that may differ from run to run would make one program pass different texts.
        if !self.unordered {
            self.items.texts(found);
        }
    }
    fn class(&self) -> ResultClass {
        self.items.class()
    }
}
