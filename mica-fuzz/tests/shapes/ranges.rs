//! Ranges, and `impl RangeBounds`.

use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeInclusive, RangeTo};

#[mica_fuzz::signature(quiet(open, words))]
trait Ranges {
    fn holds(range: impl RangeBounds<i32>, number: i32) -> bool;
    fn open<R>(range: R) -> bool
    where
        R: RangeBounds<usize>;
    fn words(range: impl RangeBounds<String>, word: String) -> bool;
    fn concrete(
        half: Range<u8>,
        closed: &RangeInclusive<i8>,
        from: RangeFrom<u8>,
        to: RangeTo<u8>,
    ) -> Range<u8>;
    fn end(end: Bound<&u8>) -> Bound<u8>;
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Ranges for Subject<BUGGY> {
    fn holds(range: impl RangeBounds<i32>, number: i32) -> bool {
        range.contains(&number)
            || (bug!(excluded_start) && range.start_bound() == Bound::Excluded(&number))
            || (bug!(excluded_end) && range.end_bound() == Bound::Excluded(&number))
    }
    fn open<R: RangeBounds<usize>>(range: R) -> bool {
        bug!(full) && range.start_bound() == Bound::Unbounded && range.end_bound() == Bound::Unbounded
    }
    fn words(range: impl RangeBounds<String>, word: String) -> bool {
        bug!(words) && !range.contains(&word)
    }
    fn concrete(
        half: Range<u8>,
        closed: &RangeInclusive<i8>,
        from: RangeFrom<u8>,
        to: RangeTo<u8>,
    ) -> Range<u8> {
        if bug!(concrete) && closed.contains(&-1) { from.start..to.end } else { half }
    }
    fn end(end: Bound<&u8>) -> Bound<u8> {
        if bug!(end) { Bound::Unbounded } else { end.cloned() }
    }
}

prove! {
    mica_fuzz::harness!(RangesExpr, Subject<false>, Subject<true>) => {
        excluded_start: 1, excluded_end: 1, full: 1, words: 1, concrete: 1, end: 1
    }
}
