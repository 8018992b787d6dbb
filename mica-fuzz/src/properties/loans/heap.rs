//! A ledger whose loans point into its heap memory, and touch that in their destructors. So AddressSanitizer
//! sees any loan that outlives its lender, or a change to it.

use std::cell::Cell;

use super::signature::{Ledger, Walk};

thread_local! {
    /// How many transactions and views are alive.
    pub static LIVE_LOANS: Cell<usize> = const { Cell::new(0) };
}

/// Counts towards [`LIVE_LOANS`].
struct Live;

impl Live {
    fn new() -> Self {
        LIVE_LOANS.set(LIVE_LOANS.get() + 1);
        Self
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        LIVE_LOANS.set(LIVE_LOANS.get() - 1);
    }
}

/// With `BUGGY`, it panics in the middle of a transaction, and leaves half of a result behind.
#[derive(Clone, Default)]
pub struct Heap<const BUGGY: bool>(Vec<u8>);

pub struct Txn<'a> {
    items: Option<&'a mut Vec<u8>>,
    _live: Live,
}

impl Txn<'_> {
    fn items(&mut self) -> &mut Vec<u8> {
        self.items.as_mut().expect("only a finished transaction has no items")
    }
}

impl Drop for Txn<'_> {
    fn drop(&mut self) {
        if let Some(items) = &mut self.items {
            items.shrink_to_fit();
        }
    }
}

pub struct View<'a> {
    items: &'a [u8],
    _live: Live,
}

fn view(items: &[u8]) -> View<'_> {
    View { items, _live: Live::new() }
}

impl Clone for View<'_> {
    fn clone(&self) -> Self {
        view(self.items)
    }
}

impl Drop for View<'_> {
    fn drop(&mut self) {
        std::hint::black_box(self.items.first().copied());
    }
}

impl<const BUGGY: bool> Ledger for Heap<BUGGY> {
    type Txn<'a> = Txn<'a>;
    type Page<'a: 't, 't> = &'t mut Txn<'a>;
    type View<'a> = View<'a>;
    type Mark<'a> = &'a u8;
    type Cursor<'a> = &'a mut [u8];

    fn push(&mut self, item: u8) {
        self.0 = [&self.0[..], &[item]].concat();
    }
    fn plus(&self, item: u8) -> Self {
        Self([&self.0[..], &[item]].concat())
    }
    fn rebuilt(self) -> Self {
        Self(self.0.to_vec())
    }
    fn len(&self) -> usize {
        self.0.len()
    }

    fn begin(&mut self, item: u8) -> Result<Txn<'_>, u8> {
        if item == 3 { Err(item) } else { Ok(Txn { items: Some(&mut self.0), _live: Live::new() }) }
    }
    fn and_push(mut txn: Self::Txn<'_>, item: u8) -> Self::Txn<'_> {
        assert!(item != 4);
        txn.items().push(item);
        txn
    }
    fn remove(txn: &mut Txn<'_>, index: usize) -> u8 {
        txn.items().remove(index)
    }
    fn commit(mut txn: Txn<'_>, item: u8) {
        txn.items().push(item);
    }
    fn into_last<'a>(mut txn: Self::Txn<'a>) -> Option<&'a mut u8>
    where
        Self: 'a,
    {
        txn.items.take()?.last_mut()
    }
    fn page<'a, 't>(txn: &'t mut Self::Txn<'a>) -> Self::Page<'a, 't> {
        txn
    }
    fn write(page: &mut Self::Page<'_, '_>, item: u8) {
        assert!(!BUGGY || page.items().len() < 2);
        page.items().push(item);
    }
    fn preview<'t>(txn: &'t Self::Txn<'_>) -> View<'t> {
        view(txn.items.as_ref().map_or(&[], |items| items))
    }

    fn split(&self, at: usize) -> (View<'_>, Option<View<'_>>) {
        let rest = self.0.get(at..).filter(|_| !BUGGY || at != 2);
        (view(&self.0), rest.map(view))
    }
    fn chunks(&self) -> Vec<View<'_>> {
        self.0.chunks(1).map(view).collect()
    }
    fn lines(&self) -> impl Iterator<Item = View<'_>> {
        self.0.split(|&item| item == 0).map(view)
    }
    fn longer<'a>(&'a self, other: &'a Self) -> View<'a> {
        view(if self.0.len() > other.0.len() { &self.0 } else { &other.0 })
    }
    fn tail(whole: Self::View<'_>) -> Self::View<'_> {
        view(&whole.items[1..])
    }
    fn narrow<'v>(whole: &'v Self::View<'_>) -> View<'v> {
        view(whole.items)
    }
    fn sum(view: &View<'_>) -> u8 {
        view.items.iter().fold(0, |sum, item| sum.wrapping_add(*item))
    }
    fn append(&mut self, view: &View<'_>) {
        self.0.extend(view.items);
    }
    fn count(&self, view: Option<&View<'_>>) -> usize {
        view.map_or(self.0.len(), |view| view.items.len())
    }
    fn to_ledger(view: &View<'_>) -> Self {
        Self(view.items.to_vec())
    }

    fn mark(&self) -> Option<&u8> {
        self.0.last()
    }
    fn read(mark: &u8) -> u8 {
        *mark
    }
    fn cursor(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl<'a> Walk<'a> for &'a mut [u8] {
    fn step(&mut self) -> Option<&'a mut u8> {
        self.split_off_first_mut()
    }
    fn fork(&mut self) -> Self {
        self.split_off_mut(self.len() / 2..).unwrap_or_default()
    }
}
