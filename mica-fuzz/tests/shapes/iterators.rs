//! Returned iterators.

use std::ops::Range;

#[mica_fuzz::signature]
trait Sequence {
    type Iter<'a>: DoubleEndedIterator<Item = &'a u8>
    where
        Self: 'a;
    type IntoIter: Iterator<Item = u8>;
    fn new(items: Vec<u8>) -> Self;
    fn iter(&self) -> Self::Iter<'_>;
    fn into_iter(self) -> Self::IntoIter;
    fn pairs(&self) -> Box<dyn Iterator<Item = (usize, &u8)> + '_>;
    fn iter_mut(&mut self) -> impl Iterator<Item = &mut u8>;
    fn drain(&mut self) -> impl ExactSizeIterator<Item = u8>;
    fn cycle(&self) -> impl Iterator<Item = u8>;
    fn count_from(start: u8) -> impl Iterator<Item = u64>;
    fn rows(&self) -> Option<impl Iterator<Item = impl Iterator<Item = u8>>>;
    fn concrete(&self) -> std::slice::Iter<'_, u8>;
    fn all(&self) -> impl IntoIterator<Item = u8>;
}

struct Subject<const BUGGY: bool>(Vec<u8>);

struct Iter<'a, const BUGGY: bool>(&'a [u8], Range<usize>);

impl<'a, const BUGGY: bool> Iterator for Iter<'a, BUGGY> {
    type Item = &'a u8;
    fn next(&mut self) -> Option<&'a u8> {
        if bug!(ends_pass) {
            self.1.end = self.0.len();
        }
        self.0.get(self.1.next()?)
    }
    fn nth(&mut self, skip: usize) -> Option<&'a u8> {
        let start = self.1.start;
        self.1.start = if bug!(nth_wraps) { start.wrapping_add(skip) } else { start.saturating_add(skip) };
        self.1.start -= usize::from(bug!(nth_is_short) && skip > 0);
        self.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        assert!(!(bug!(hint_panics) && self.1.is_empty()), "nothing is left");
        match (bug!(stale_hint), bug!(low_hint)) {
            (true, _) => (self.0.len(), None),
            (_, true) => (0, Some(self.1.len().min(1))),
            // Any true hint is as good as another.
            _ if BUGGY => (0, Some(self.0.len())),
            _ => self.1.size_hint(),
        }
    }
}

impl<const BUGGY: bool> DoubleEndedIterator for Iter<'_, BUGGY> {
    fn next_back(&mut self) -> Option<Self::Item> {
        if bug!(back_is_front) { self.next() } else { self.0.get(self.1.next_back()?) }
    }
}

impl<const BUGGY: bool> Sequence for Subject<BUGGY> {
    type Iter<'a> = Iter<'a, BUGGY>;
    type IntoIter = std::vec::IntoIter<u8>;
    fn new(items: Vec<u8>) -> Self {
        Self(items)
    }
    fn iter(&self) -> Self::Iter<'_> {
        Iter(&self.0, 0..self.0.len())
    }
    fn into_iter(mut self) -> Self::IntoIter {
        self.0.pop_if(|_| bug!(owned));
        self.0.into_iter()
    }
    fn pairs(&self) -> Box<dyn Iterator<Item = (usize, &u8)> + '_> {
        Box::new((bug!(boxed).into()..).zip(&self.0))
    }
    fn iter_mut(&mut self) -> impl Iterator<Item = &mut u8> {
        self.0.iter_mut().skip(bug!(mutable).into())
    }
    fn drain(&mut self) -> impl ExactSizeIterator<Item = u8> {
        (0..self.0.len())
            .map(|_| self.0.remove(0))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|item| item ^ u8::from(bug!(drained)))
    }
    fn cycle(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied().cycle().take_while(|_| true).take(if bug!(ends) { 40 } else { usize::MAX })
    }
    fn count_from(start: u8) -> impl Iterator<Item = u64> {
        (u64::from(start)..).map(|number| if bug!(endless) { number % 256 } else { number })
    }
    fn rows(&self) -> Option<impl Iterator<Item = impl Iterator<Item = u8>>> {
        Some(self.0.chunks(if bug!(nested) { 3 } else { 2 }).map(|row| row.iter().copied()))
    }
    fn concrete(&self) -> std::slice::Iter<'_, u8> {
        self.0[..if bug!(concrete) { 0 } else { self.0.len() }].iter()
    }
    fn all(&self) -> impl IntoIterator<Item = u8> {
        if bug!(collection) { Vec::new() } else { self.0.clone() }
    }
}

prove! {
    mica_fuzz::harness!(SequenceExpr, Subject<false>, Subject<true>) => {
        ends_pass: 2, nth_wraps: 2, nth_is_short: 2, stale_hint: 2, low_hint: 2, back_is_front: 2, owned: 2, boxed: 2,
        mutable: 2, drained: 2, ends: 2, endless: 1, nested: 2, concrete: 2, collection: 2, hint_panics: 2
    }
}

#[test]
fn the_report_shows_the_moves() {
    crate::proof::reports(caught(), "ends_pass", "back");
    crate::proof::reports(caught(), "nth_is_short", "    let mut iter = a.iter();\n    iter.nth(1);\n");
    crate::proof::reports(caught(), "nth_is_short", "  yielded [");
    crate::proof::reports(caught(), "hint_panics", "in `size_hint`: nothing is left");
    crate::proof::reports(caught(), "stale_hint", "size_hint");
}
