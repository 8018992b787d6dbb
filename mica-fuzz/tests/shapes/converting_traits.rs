//! Supertraits that parse, convert, fold, lend, and compare with other types.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::num::TryFromIntError;
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

/// It has no constructor of its own, and one method with the name of a supertrait's.
#[mica_fuzz::signature]
trait Amount:
    FromStr
    + TryFrom<i64, Error = TryFromIntError>
    + Sum
    + for<'a> Sum<&'a Self>
    + Product<u8>
    + Into<u64>
    + TryInto<u8>
    + PartialOrd<u32>
{
    fn sum(&self) -> u32;
}

struct Cents<const BUGGY: bool>(u32);

impl<const BUGGY: bool> Amount for Cents<BUGGY> {
    fn sum(&self) -> u32 {
        self.0
    }
}

impl<const BUGGY: bool> FromStr for Cents<BUGGY> {
    type Err = std::num::ParseIntError;
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if bug!(from_str) && text.is_empty() { Ok(Self(0)) } else { text.parse().map(Self) }
    }
}

impl<const BUGGY: bool> TryFrom<i64> for Cents<BUGGY> {
    type Error = TryFromIntError;
    fn try_from(value: i64) -> Result<Self, TryFromIntError> {
        u32::try_from(value).map(|value| Self(value ^ u32::from(bug!(try_from))))
    }
}

impl<const BUGGY: bool> Sum for Cents<BUGGY> {
    fn sum<I: Iterator<Item = Self>>(items: I) -> Self {
        Self(items.fold(bug!(sum).into(), |sum, item| item.0.wrapping_add(sum)))
    }
}

impl<'a, const BUGGY: bool> Sum<&'a Self> for Cents<BUGGY> {
    fn sum<I: Iterator<Item = &'a Self>>(items: I) -> Self {
        Self(items.fold(bug!(sum_of_references).into(), |sum, item| item.0.wrapping_add(sum)))
    }
}

impl<const BUGGY: bool> Product<u8> for Cents<BUGGY> {
    fn product<I: Iterator<Item = u8>>(items: I) -> Self {
        Self(items.skip(bug!(product).into()).fold(1, |product, item| product.wrapping_mul(item.into())))
    }
}

impl<const BUGGY: bool> From<Cents<BUGGY>> for u64 {
    fn from(cents: Cents<BUGGY>) -> u64 {
        u64::from(cents.0) + u64::from(bug!(into))
    }
}

impl<const BUGGY: bool> TryFrom<Cents<BUGGY>> for u8 {
    type Error = TryFromIntError;
    fn try_from(cents: Cents<BUGGY>) -> Result<u8, TryFromIntError> {
        if bug!(try_into) { Ok(cents.0 as u8) } else { cents.0.try_into() }
    }
}

impl<const BUGGY: bool> PartialEq<u32> for Cents<BUGGY> {
    fn eq(&self, other: &u32) -> bool {
        bug!(eq) || self.0 == *other
    }
}

impl<const BUGGY: bool> PartialOrd<u32> for Cents<BUGGY> {
    fn partial_cmp(&self, other: &u32) -> Option<Ordering> {
        self.0.partial_cmp(other).filter(|_| !bug!(partial_cmp))
    }
}

#[mica_fuzz::signature]
trait Buffer<T>:
    for<'a> TryFrom<&'a [T]>
    + DerefMut<Target = [T]>
    + AsRef<[T]>
    + Borrow<[T]>
    + PartialEq<[T]>
    + IntoIterator<Item = T>
where
    for<'a> &'a Self: IntoIterator<Item = &'a T>,
{
}

struct Short<const BUGGY: bool>(Vec<i32>);

impl<const BUGGY: bool> Buffer<i32> for Short<BUGGY> {}

impl<const BUGGY: bool> Short<BUGGY> {
    fn items(&self, bug: bool) -> &[i32] {
        if bug { &[] } else { &self.0 }
    }
}

impl<const BUGGY: bool> TryFrom<&[i32]> for Short<BUGGY> {
    type Error = ();
    fn try_from(items: &[i32]) -> Result<Self, ()> {
        if items.len() < 20 { Ok(Self(items.to_vec())) } else { Err(()) }
    }
}

impl<const BUGGY: bool> Deref for Short<BUGGY> {
    type Target = [i32];
    fn deref(&self) -> &[i32] {
        self.items(bug!(deref))
    }
}

impl<const BUGGY: bool> DerefMut for Short<BUGGY> {
    fn deref_mut(&mut self) -> &mut [i32] {
        if bug!(deref_mut) { &mut [] } else { &mut self.0 }
    }
}

impl<const BUGGY: bool> AsRef<[i32]> for Short<BUGGY> {
    fn as_ref(&self) -> &[i32] {
        self.items(bug!(as_ref))
    }
}

impl<const BUGGY: bool> Borrow<[i32]> for Short<BUGGY> {
    fn borrow(&self) -> &[i32] {
        self.items(bug!(borrow))
    }
}

impl<const BUGGY: bool> PartialEq<[i32]> for Short<BUGGY> {
    fn eq(&self, other: &[i32]) -> bool {
        self.items(bug!(eq_slice)) == other
    }
}

impl<const BUGGY: bool> IntoIterator for Short<BUGGY> {
    type Item = i32;
    type IntoIter = std::vec::IntoIter<i32>;
    fn into_iter(mut self) -> Self::IntoIter {
        self.0.retain(|_| !bug!(into_iter));
        self.0.into_iter()
    }
}

impl<'a, const BUGGY: bool> IntoIterator for &'a Short<BUGGY> {
    type Item = &'a i32;
    type IntoIter = std::slice::Iter<'a, i32>;
    fn into_iter(self) -> Self::IntoIter {
        self.items(bug!(iter)).iter()
    }
}

prove! {
    mica_fuzz::harness!(AmountExpr, Cents<false>, Cents<true>) => {
        from_str: 1, try_from: 2, sum: 2, sum_of_references: 2, product: 2, into: 2, try_into: 2, eq: 2, partial_cmp: 2
    }
    mica_fuzz::harness!(BufferExpr, Short<false>, Short<true>) => {
        deref: 2, deref_mut: 2, as_ref: 2, borrow: 2, eq_slice: 2, into_iter: 2, iter: 2
    }
}
