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

struct Wrapping<const FAULTY: bool>(i64);

impl<const FAULTY: bool> Wrapping<FAULTY> {
    fn get(&self) -> i64 {
        self.0
    }
    fn off(value: i64, fault: bool) -> Self {
        Self(value ^ i64::from(fault))
    }
}

#[mica_fuzz::forward]
impl<const FAULTY: bool> Number for Wrapping<FAULTY> {}

impl<const FAULTY: bool> From<i64> for Wrapping<FAULTY> {
    fn from(value: i64) -> Self {
        Self::off(value, fault!(from_number))
    }
}

impl<const FAULTY: bool> From<&str> for Wrapping<FAULTY> {
    fn from(text: &str) -> Self {
        Self::off(text.len() as i64, fault!(from_text))
    }
}

impl<const FAULTY: bool> AddAssign<&Self> for Wrapping<FAULTY> {
    fn add_assign(&mut self, other: &Self) {
        *self = Self::off(self.0.wrapping_add(other.0), fault!(add_assign));
    }
}

impl<const FAULTY: bool> Add for Wrapping<FAULTY> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::off(self.0.wrapping_add(other.0), fault!(add_owned))
    }
}

impl<const FAULTY: bool> Add<&Self> for Wrapping<FAULTY> {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self::off(self.0.wrapping_add(other.0), fault!(add_borrowed))
    }
}

impl<const FAULTY: bool> Sub for &Wrapping<FAULTY> {
    type Output = Wrapping<FAULTY>;
    fn sub(self, other: Self) -> Self::Output {
        Wrapping::off(self.0.wrapping_sub(other.0), fault!(sub_references))
    }
}

impl<const FAULTY: bool> Sub<i64> for &Wrapping<FAULTY> {
    type Output = Wrapping<FAULTY>;
    fn sub(self, other: i64) -> Self::Output {
        Wrapping::off(self.0.wrapping_sub(other), fault!(sub_number))
    }
}

impl<const FAULTY: bool> Neg for &Wrapping<FAULTY> {
    type Output = Wrapping<FAULTY>;
    fn neg(self) -> Self::Output {
        Wrapping::off(self.0.wrapping_neg(), fault!(neg))
    }
}

#[mica_fuzz::signature]
trait Cursor: DoubleEndedIterator<Item = u8> + ExactSizeIterator + IndexMut<usize, Output = u8> + Sized {
    fn over(bytes: &[u8]) -> Self;
    /// `cursor.last()` would be `Iterator`'s.
    fn last(&self) -> Option<u8>;
}

struct Bytes<const FAULTY: bool>(VecDeque<u8>);

impl<const FAULTY: bool> Cursor for Bytes<FAULTY> {
    fn over(bytes: &[u8]) -> Self {
        Self(bytes.iter().copied().collect())
    }
    fn last(&self) -> Option<u8> {
        self.0.back().copied().filter(|_| !fault!(last))
    }
}

impl<const FAULTY: bool> Iterator for Bytes<FAULTY> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0.pop_front().filter(|_| !fault!(next))
    }
}

impl<const FAULTY: bool> DoubleEndedIterator for Bytes<FAULTY> {
    fn next_back(&mut self) -> Option<u8> {
        self.0.pop_back().filter(|_| !fault!(next_back))
    }
}

impl<const FAULTY: bool> ExactSizeIterator for Bytes<FAULTY> {
    fn len(&self) -> usize {
        self.0.len() + usize::from(fault!(len))
    }
}

impl<const FAULTY: bool> std::ops::Index<usize> for Bytes<FAULTY> {
    type Output = u8;
    fn index(&self, index: usize) -> &u8 {
        &self.0[if fault!(index) { 0 } else { index }]
    }
}

impl<const FAULTY: bool> IndexMut<usize> for Bytes<FAULTY> {
    fn index_mut(&mut self, index: usize) -> &mut u8 {
        &mut self.0[if fault!(index_mut) { 0 } else { index }]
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
    let reports = |fault, part| crate::proof::reports(caught(), fault, part);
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
