//! A signature with a bit of everything, and an implementation that can be given bugs.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt::{Debug, Write as _};
use std::io;
use std::net::Ipv4Addr;
use std::num::NonZero;
use std::ops::RangeBounds;
use std::time::Duration;

use crate::model::Table;
use crate::model::hash::Fnv;
use crate::{Signature, Value};

#[derive(Clone, Debug, PartialEq, Value)]
pub(super) enum Tree {
    Fork(Box<Tree>, Box<Tree>),
    Leaf(f32),
    Many { label: char, children: Vec<Tree> },
}

fn even(half: u8) -> u16 {
    2 * u16::from(half)
}

#[crate::signature]
pub(super) trait Bag: Sized {
    type Place: Copy;
    fn new() -> Self;
    fn with_capacity(capacity: usize) -> Self;
    fn parse(text: &str) -> Result<Self, String>;
    fn push(&mut self, value: i16) -> Self::Place;
    fn at(&self, place: Self::Place) -> i16;
    fn with(self, #[mica(range = -3..=300)] value: i16, wide: u128) -> Self;
    fn absorb(&mut self, other: Self);
    fn swap(&mut self, other: &mut Self);
    fn concat(&self, other: &Self) -> Self;
    fn gather(parts: Vec<Self>, extra: Option<&Self>) -> Self;
    fn halves(self) -> Option<(Self, Self)>;
    fn extend(&mut self, items: impl IntoIterator<Item = i16>);
    #[mica(requires = self.len() > 0)]
    fn pop(&mut self) -> i16;
    fn first_mut(&mut self) -> Option<&mut i16>;
    fn index(&self, index: usize) -> i16;
    fn count(&self, range: impl RangeBounds<i16>, keep: impl Fn(&i16) -> bool) -> usize;
    fn most(&self, order: impl FnMut(&i16, &i16) -> Ordering) -> Option<i16>;
    fn copy_to(&self, out: &mut Vec<i16>);
    fn echo(&self, tree: Tree, bytes: &[u8], flag: Option<bool>) -> (Tree, usize, Option<bool>);
    fn nested(&self, map: BTreeMap<String, [i64; 2]>, rows: Vec<(u128, Result<f64, ()>)>) -> u32;
    fn narrow(
        &self,
        #[mica(range = 'a'..='é')] word: &str,
        #[mica(range = -0.5..=8.0)] scale: f64,
        #[mica(range = 5..=1 << 100)] wide: u128,
        odd: NonZero<i32>,
    ) -> u32;
    fn made(&self, address: Ipv4Addr, #[mica(with = even)] port: u16, wait: Duration) -> u32;
    fn iter(&self) -> impl DoubleEndedIterator<Item = i16>;
    fn print(&self) -> (String, Option<Vec<u8>>);
    fn load(&mut self, #[mica(range = 3..=200)] bytes: Vec<u8>, magic: Option<[u8; 3]>) -> u32;
    fn pipe(&self, input: impl io::Read, output: impl io::Write) -> Option<u64>;
    fn len(&self) -> usize;
}

pub(super) fn table() -> &'static Table {
    BagExpr::table()
}

/// When a [`Buggy`] bag miscounts.
#[derive(Clone, Copy)]
pub(super) enum Bug {
    /// From this many items on.
    Long(usize),
    /// Where the hash of what it is given is a multiple of this. No edit leads towards such a value.
    Erratic(u32),
}

thread_local! {
    static NEXT_ID: Cell<u64> = const { Cell::new(0) };
    /// The promise about arguments that Mica last broke. A panic would pass for the bag's own.
    pub(super) static BROKEN: Cell<Option<&'static str>> = const { Cell::new(None) };
    pub(super) static BUG: Cell<Bug> = const { Cell::new(Bug::Long(3)) };
}

/// Records `promise` as broken unless it was `kept`.
fn promised(kept: bool, promise: &'static str) {
    if !kept {
        BROKEN.set(Some(promise));
    }
}

/// Each bag has its own number, which shows when a place is given to another bag than its issuer.
pub(super) struct Numbered<const BUGGY: bool> {
    id: u64,
    items: Vec<i16>,
}

pub(super) type Sound = Numbered<false>;
pub(super) type Buggy = Numbered<true>;

impl<const BUGGY: bool> Numbered<BUGGY> {
    fn of(items: impl IntoIterator<Item = i16>) -> Self {
        let id = NEXT_ID.replace(NEXT_ID.get() + 1);
        Self { id, items: items.into_iter().collect() }
    }

    /// 1 if the bug shows in a call with these arguments, and otherwise 0.
    fn error(&self, given: impl Debug) -> u32 {
        let shows = |bug| match bug {
            Bug::Long(length) => self.items.len() >= length,
            Bug::Erratic(period) => {
                let mut hash = Fnv::new();
                write!(hash, "{:?}{given:?}", self.items.last()).is_ok()
                    && hash.finish().is_multiple_of(period)
            }
        };
        (BUGGY && shows(BUG.get())).into()
    }
}

impl<const BUGGY: bool> Bag for Numbered<BUGGY> {
    type Place = (u64, i16);
    fn new() -> Self {
        Self::of([])
    }
    fn with_capacity(capacity: usize) -> Self {
        promised(capacity <= 10_000, "a capacity is small");
        Self::new()
    }
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map(|value| Self::of([value])).map_err(|_| text.to_owned())
    }
    fn push(&mut self, value: i16) -> Self::Place {
        self.items.push(value);
        (self.id, value)
    }
    fn at(&self, (issuer, value): Self::Place) -> i16 {
        promised(issuer == self.id, "a place goes back to the value that issued it");
        value
    }
    fn with(mut self, value: i16, wide: u128) -> Self {
        promised((-3..=300).contains(&value), "a number is in its range");
        self.items.push(value ^ wide as i16);
        self
    }
    fn absorb(&mut self, other: Self) {
        self.items.extend(other.items);
    }
    fn swap(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.items, &mut other.items);
    }
    fn concat(&self, other: &Self) -> Self {
        Self::of(self.iter().chain(other.iter()))
    }
    fn gather(parts: Vec<Self>, extra: Option<&Self>) -> Self {
        Self::of(parts.iter().chain(extra).flat_map(Self::iter))
    }
    fn halves(mut self) -> Option<(Self, Self)> {
        let back = Self::of(self.items.split_off(self.items.len() / 2));
        (!self.items.is_empty()).then_some((self, back))
    }
    fn extend(&mut self, items: impl IntoIterator<Item = i16>) {
        self.items.extend(items);
    }
    fn pop(&mut self) -> i16 {
        promised(BUGGY || !self.items.is_empty(), "a precondition holds");
        self.items.pop().unwrap_or(0)
    }
    fn first_mut(&mut self) -> Option<&mut i16> {
        self.items.first_mut()
    }
    fn index(&self, index: usize) -> i16 {
        self.items[index] ^ self.error(index) as i16
    }
    fn count(&self, range: impl RangeBounds<i16>, keep: impl Fn(&i16) -> bool) -> usize {
        let count = self.iter().filter(|value| range.contains(value) && keep(value)).count();
        count + self.error(count) as usize
    }
    fn most(&self, order: impl FnMut(&i16, &i16) -> Ordering) -> Option<i16> {
        self.iter().max_by(order)
    }
    fn copy_to(&self, out: &mut Vec<i16>) {
        out.extend(self.iter().skip(self.error(&out) as usize));
    }
    fn echo(&self, tree: Tree, bytes: &[u8], flag: Option<bool>) -> (Tree, usize, Option<bool>) {
        let length = bytes.len() + self.error((&tree, bytes)) as usize;
        (tree, length, flag)
    }
    fn nested(&self, map: BTreeMap<String, [i64; 2]>, rows: Vec<(u128, Result<f64, ()>)>) -> u32 {
        self.error((map, rows))
    }
    fn narrow(&self, word: &str, scale: f64, wide: u128, odd: NonZero<i32>) -> u32 {
        promised(word.chars().all(|letter| ('a'..='é').contains(&letter)), "a character is in its range");
        promised((-0.5..=8.0).contains(&scale), "a float is in its range");
        promised((5..=1 << 100).contains(&wide), "a wide number is in its range");
        self.error((word, scale, wide, odd))
    }
    fn made(&self, address: Ipv4Addr, port: u16, wait: Duration) -> u32 {
        promised(port.is_multiple_of(2), "`with` makes the argument");
        self.error((address, port, wait))
    }
    fn iter(&self) -> impl DoubleEndedIterator<Item = i16> {
        self.items.iter().copied()
    }
    fn print(&self) -> (String, Option<Vec<u8>>) {
        let last = self.items.last();
        (last.map_or("é".to_owned(), i16::to_string), last.map(|item| item.to_le_bytes().into()))
    }
    fn load(&mut self, bytes: Vec<u8>, magic: Option<[u8; 3]>) -> u32 {
        promised(bytes.iter().all(|byte| (3..=200).contains(byte)), "each byte is in its range");
        self.items.extend(bytes.first().map(|&byte| i16::from(byte)));
        self.error((bytes, magic))
    }
    fn pipe(&self, mut input: impl io::Read, mut output: impl io::Write) -> Option<u64> {
        let count = io::copy(&mut input, &mut output).ok()?;
        Some(count + u64::from(self.error(count)))
    }
    fn len(&self) -> usize {
        self.items.len()
    }
}
