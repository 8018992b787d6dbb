//! Borrowed abstract types whose operations are functions of the trait: transactions, entries and views.

use std::collections::BTreeMap;

type Map = BTreeMap<u8, u8>;

#[mica_fuzz::signature]
trait Store: Default {
    type Txn<'a>
    where
        Self: 'a;
    type Table<'a, 't>
    where
        Self: 'a,
        'a: 't;
    type Entry<'a>
    where
        Self: 'a;
    fn get(&self, key: u8) -> Option<u8>;
    #[mica(invariant)]
    fn is_idle(&self) -> bool;

    fn begin(&mut self) -> Result<Self::Txn<'_>, String>;
    fn put(txn: &mut Self::Txn<'_>, key: u8, value: u8);
    #[mica(requires = Self::pending(txn) > 0)]
    fn undo(txn: &mut Self::Txn<'_>) -> u8;
    fn pending(txn: &Self::Txn<'_>) -> usize;
    fn commit(txn: Self::Txn<'_>);

    fn table<'a, 't>(txn: &'t mut Self::Txn<'a>, prefix: u8) -> Option<Self::Table<'a, 't>>;
    fn insert(table: &mut Self::Table<'_, '_>, value: u8);

    fn entry(&mut self, key: u8) -> Self::Entry<'_>;
    fn and_modify(entry: Self::Entry<'_>, change: impl FnOnce(&mut u8)) -> Self::Entry<'_>;
    fn or_insert<'a>(entry: Self::Entry<'a>, value: u8) -> &'a mut u8
    where
        Self: 'a;
}

#[derive(Default)]
struct Disk<const BUGGY: bool> {
    map: Map,
    is_locked: bool,
}

struct Batch<'a, const BUGGY: bool> {
    disk: &'a mut Disk<BUGGY>,
    writes: Vec<(u8, u8)>,
}

impl<const BUGGY: bool> Drop for Batch<'_, BUGGY> {
    fn drop(&mut self) {
        assert!(!(bug!(panics_in_rollback) && self.writes.len() == 2), "two writes are pending");
        if bug!(rollback) {
            self.disk.map.extend(self.writes.pop());
        }
        self.disk.is_locked = bug!(stays_locked) && !self.writes.is_empty();
    }
}

impl<const BUGGY: bool> Store for Disk<BUGGY> {
    type Txn<'a> = Batch<'a, BUGGY>;
    type Table<'a: 't, 't> = (&'t mut Batch<'a, BUGGY>, u8);
    type Entry<'a> = std::collections::btree_map::Entry<'a, u8, u8>;
    fn get(&self, key: u8) -> Option<u8> {
        self.map.get(&key).copied()
    }
    fn is_idle(&self) -> bool {
        !self.is_locked
    }
    fn begin(&mut self) -> Result<Self::Txn<'_>, String> {
        self.is_locked = true;
        Ok(Batch { disk: self, writes: Vec::new() })
    }
    fn put(txn: &mut Self::Txn<'_>, key: u8, value: u8) {
        assert!(key != 5, "this key is reserved, on both sides");
        txn.writes.push((key, value));
    }
    fn undo(txn: &mut Self::Txn<'_>) -> u8 {
        assert!(!bug!(panics_in_loan), "there is no way back");
        txn.writes.pop().expect("the precondition holds").1
    }
    fn pending(txn: &Self::Txn<'_>) -> usize {
        txn.writes.len()
    }
    fn commit(mut txn: Self::Txn<'_>) {
        if bug!(commit_order) {
            txn.writes.reverse();
        }
        txn.disk.map.extend(txn.writes.drain(..));
    }
    fn table<'a, 't>(txn: &'t mut Self::Txn<'a>, prefix: u8) -> Option<Self::Table<'a, 't>> {
        (prefix != 2).then_some((txn, prefix))
    }
    fn insert((txn, prefix): &mut Self::Table<'_, '_>, value: u8) {
        txn.writes.push((*prefix, value ^ u8::from(bug!(nested))));
    }
    fn entry(&mut self, key: u8) -> Self::Entry<'_> {
        self.map.entry(key)
    }
    fn and_modify(entry: Self::Entry<'_>, change: impl FnOnce(&mut u8)) -> Self::Entry<'_> {
        if bug!(and_modify) { entry } else { entry.and_modify(change) }
    }
    fn or_insert<'a>(entry: Self::Entry<'a>, value: u8) -> &'a mut u8
    where
        Self: 'a,
    {
        let place = entry.or_insert(value);
        if bug!(detached_place) { Box::leak(Box::new(*place)) } else { place }
    }
}

#[mica_fuzz::signature]
trait Text: for<'a> From<&'a str> {
    type Slice<'a>: std::fmt::Display
    where
        Self: 'a;
    fn push(&mut self, character: char);
    fn halves(&self) -> (Self::Slice<'_>, Option<Self::Slice<'_>>);
    fn words(&self) -> impl Iterator<Item = Self::Slice<'_>>;
    fn skip<'a>(slice: &Self::Slice<'a>, count: u8) -> Self::Slice<'a>;
    fn starts_with(slice: &Self::Slice<'_>, prefix: Option<&Self::Slice<'_>>) -> bool;
    fn append(&mut self, slice: Self::Slice<'_>);
}

struct Chars<const BUGGY: bool>(String);

impl<const BUGGY: bool> From<&str> for Chars<BUGGY> {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl<const BUGGY: bool> Text for Chars<BUGGY> {
    type Slice<'a> = &'a str;
    fn push(&mut self, character: char) {
        self.0.push(character);
    }
    fn halves(&self) -> (&str, Option<&str>) {
        let middle = self.0.char_indices().nth(self.0.chars().count() / 2).map(|(at, _)| at);
        let Some(middle) = middle else { return (&self.0, None) };
        (&self.0[..middle], Some(&self.0[if bug!(second_half) { 0 } else { middle }..]))
    }
    fn words(&self) -> impl Iterator<Item = &str> {
        self.0.split(' ').map(|word| if bug!(listed_slices) { "?" } else { word })
    }
    fn skip<'a>(slice: &Self::Slice<'a>, count: u8) -> Self::Slice<'a> {
        slice.get(count.into()..).unwrap_or(if bug!(slice_of_slice) { slice } else { "" })
    }
    fn starts_with(slice: &&str, prefix: Option<&&str>) -> bool {
        prefix
            .is_none_or(|prefix| if bug!(overlapping) { slice == prefix } else { slice.starts_with(prefix) })
    }
    fn append(&mut self, slice: &str) {
        if !bug!(foreign_slice) {
            self.0.push_str(slice);
        }
    }
}

prove! {
    mica_fuzz::harness!(StoreExpr, Disk<false>, Disk<true>) => {
        rollback: 4, stays_locked: 4, panics_in_rollback: 4, panics_in_loan: 4, commit_order: 6, nested: 5,
        and_modify: 8, detached_place: 4,
    }
    mica_fuzz::harness!(TextExpr, Chars<false>, Chars<true>) => {
        second_half: 3, listed_slices: 3, slice_of_slice: 4, overlapping: 3, foreign_slice: 6,
    }
}

#[test]
fn a_report_drops_a_loan_before_its_issuer_is_used() {
    crate::proof::reports(caught(), "rollback", "    drop(txn_1);\n    a.get(");
}
