//! The shapes that `Golden` lacks. Nothing here may change, since `golden/wide/` is stored against it.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::{Bound, Range, RangeBounds, RangeInclusive};
use std::time::Duration;
use std::{fmt, io};

use mica_fuzz::Value;
use mica_fuzz::arbitrary::{self, Unstructured};

#[derive(Clone, Debug, PartialEq, Value)]
pub struct Point {
    x: isize,
    #[mica(range = 'a'..='f')]
    tag: char,
}

fn doubled(half: u8) -> u16 {
    2 * u16::from(half)
}

fn any(input: &mut Unstructured<'_>) -> arbitrary::Result<u8> {
    input.arbitrary()
}

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Wide: Clone + PartialEq {
    fn new() -> Self;
    fn split(self) -> (Self, Vec<Self>);
    fn pair(both: (Self, Option<Self>)) -> Self;
    fn count(&self) -> u32;
    fn put(&mut self, key: &str, weight: f32, huge: u128);
    fn record(&self, point: Point, odd: NonZero<i16>, wait: Duration, unit: ());
    fn choose(&self, order: Ordering, end: Bound<u8>, flag: Option<bool>, name: &'static str);
    fn spans(&self, open: Range<i8>, closed: RangeInclusive<u16>, any: impl RangeBounds<u8>);
    fn map(&self, map: BTreeMap<u8, String>, pair: [i8; 2]);
    fn made(
        &self,
        #[mica(with = doubled)] even: u16,
        #[mica(with = any)] byte: u8,
        foreign: std::net::Ipv4Addr,
    );
    fn convert(&self, into: impl Into<u64>, view: impl AsRef<str>, shown: impl fmt::Display);
    fn stream(&self, input: impl io::Read, output: impl io::Write, text: &mut dyn fmt::Write);
    fn fill(&self, slice: &mut [u8], items: impl Iterator<Item = u8>);
    fn apply(&self, affine: impl Fn(i8) -> i32, pointer: fn(&str) -> bool);
    fn fold(&self, both: impl FnMut(u8, u8) -> u8, next: impl FnMut() -> bool);
    fn search(&self, seek: impl Fn(&i8) -> Ordering);
    fn visit(&mut self, number: impl FnMut(&mut u8), text: impl FnMut(&mut String) -> bool);
    fn as_mut_slice(&mut self) -> &mut [i8];
    fn forward(&self) -> impl Iterator<Item = u8>;
    #[mica(unordered)]
    fn unordered(&self) -> impl Iterator<Item = bool>;
}
