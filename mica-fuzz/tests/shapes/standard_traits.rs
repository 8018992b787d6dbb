//! Supertraits that convert, index or iterate, and operators on references.

use std::collections::VecDeque;
use std::ops::{Add, AddAssign, IndexMut, Neg, Sub};

#[mica_fuzz::signature]
trait Number:
    From<i64>
    + for<'a> From<&'a str>
    + for<'a> AddAssign<&'a Self>
    + for<'a> Add<&'a Self, Output = Self>
    + Add<Output = Self>
where
    for<'a> &'a Self: Sub<Output = Self> + Neg<Output = Self> + Sub<i64, Output = Self>,
{
    fn get(&self) -> i64;
    fn is_even(&self) -> bool {
        self.get() % 2 == 0
    }
}

struct Wrapping<const BUGGY: bool>(i64);

impl<const BUGGY: bool> Wrapping<BUGGY> {
    fn get(&self) -> i64 {
        self.0
    }
    fn off(value: i64, bug: bool) -> Self {
        Self(value ^ i64::from(bug))
    }
}

#[mica_fuzz::forward]
impl<const BUGGY: bool> Number for Wrapping<BUGGY> {}

impl<const BUGGY: bool> From<i64> for Wrapping<BUGGY> {
    fn from(value: i64) -> Self {
        Self::off(value, bug!(from_number))
    }
}

impl<const BUGGY: bool> From<&str> for Wrapping<BUGGY> {
    fn from(text: &str) -> Self {
        Self::off(text.len() as i64, bug!(from_text))
    }
}

impl<const BUGGY: bool> AddAssign<&Self> for Wrapping<BUGGY> {
    fn add_assign(&mut self, other: &Self) {
        *self = Self::off(self.0.wrapping_add(other.0), bug!(add_assign));
    }
}

impl<const BUGGY: bool> Add for Wrapping<BUGGY> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::off(self.0.wrapping_add(other.0), bug!(add_owned))
    }
}

impl<const BUGGY: bool> Add<&Self> for Wrapping<BUGGY> {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self::off(self.0.wrapping_add(other.0), bug!(add_borrowed))
    }
}

impl<const BUGGY: bool> Sub for &Wrapping<BUGGY> {
    type Output = Wrapping<BUGGY>;
    fn sub(self, other: Self) -> Self::Output {
        Wrapping::off(self.0.wrapping_sub(other.0), bug!(sub_references))
    }
}

impl<const BUGGY: bool> Sub<i64> for &Wrapping<BUGGY> {
    type Output = Wrapping<BUGGY>;
    fn sub(self, other: i64) -> Self::Output {
        Wrapping::off(self.0.wrapping_sub(other), bug!(sub_number))
    }
}

impl<const BUGGY: bool> Neg for &Wrapping<BUGGY> {
    type Output = Wrapping<BUGGY>;
    fn neg(self) -> Self::Output {
        Wrapping::off(self.0.wrapping_neg(), bug!(neg))
    }
}

#[mica_fuzz::signature]
trait Cursor: DoubleEndedIterator<Item = u8> + ExactSizeIterator + IndexMut<usize, Output = u8> + Sized {
    fn over(bytes: &[u8]) -> Self;
    /// `cursor.last()` would be `Iterator`'s.
    fn last(&self) -> Option<u8>;
}

struct Bytes<const BUGGY: bool>(VecDeque<u8>);

impl<const BUGGY: bool> Cursor for Bytes<BUGGY> {
    fn over(bytes: &[u8]) -> Self {
        Self(bytes.iter().copied().collect())
    }
    fn last(&self) -> Option<u8> {
        self.0.back().copied().filter(|_| !bug!(last))
    }
}

impl<const BUGGY: bool> Iterator for Bytes<BUGGY> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0.pop_front().filter(|_| !bug!(next))
    }
}

impl<const BUGGY: bool> DoubleEndedIterator for Bytes<BUGGY> {
    fn next_back(&mut self) -> Option<u8> {
        self.0.pop_back().filter(|_| !bug!(next_back))
    }
}

impl<const BUGGY: bool> ExactSizeIterator for Bytes<BUGGY> {
    fn len(&self) -> usize {
        self.0.len() + usize::from(bug!(len))
    }
}

impl<const BUGGY: bool> std::ops::Index<usize> for Bytes<BUGGY> {
    type Output = u8;
    fn index(&self, index: usize) -> &u8 {
        &self.0[if bug!(index) { 0 } else { index }]
    }
}

impl<const BUGGY: bool> IndexMut<usize> for Bytes<BUGGY> {
    fn index_mut(&mut self, index: usize) -> &mut u8 {
        &mut self.0[if bug!(index_mut) { 0 } else { index }]
    }
}

prove! {
    mica_fuzz::harness!(NumberExpr, Wrapping<false>, Wrapping<true>) => {
        from_number: 2, from_text: 2, add_assign: 4, add_owned: 4, add_borrowed: 4, sub_references: 3, sub_number: 3, neg: 3
    }
    mica_fuzz::harness!(CursorExpr, Bytes<false>, Bytes<true>) => {
        last: 2, next: 2, next_back: 2, len: 2, index: 2, index_mut: 2
    }
}

#[test]
fn a_report_is_written_as_a_person_would_write_it() {
    let reports = |bug, part| crate::proof::reports(caught(), bug, part);
    reports("from_number", "<S as From<i64>>::from(0)");
    reports("add_assign", " += &");
    reports("sub_references", "&a - &a");
    reports("sub_number", "<&S as Sub<i64>>::sub(&a, 0)");
    reports("neg", "= -&a;");
    reports("next_back", "    a.next_back()\n");
    reports("index", "    &a[");
}

#[mica_fuzz::signature]
trait Swap: Default {
    fn swap(&mut self, i: usize, j: usize);
    fn len(&self) -> usize;
}

#[mica_fuzz::forward]
impl Swap for VecDeque<u8> {}

impl Swap for () {
    fn swap(&mut self, _: usize, _: usize) {}
    fn len(&self) -> usize {
        0
    }
}

#[test]
fn a_report_names_the_standard_library_briefly() {
    let report = mica_fuzz::harness!(SwapExpr, VecDeque<u8>, ()).seed(0).run().unwrap_err().to_string();
    assert!(
        report.contains("reference VecDeque<u8>  panicked at ") && !report.contains("at /rustc/"),
        "{report}"
    );
}
