//! Unsigned 32- and 64-bit arithmetic: the primitives against schoolbook arithmetic on 16-bit limbs.
//!
//! It shows one signature serving two pairs of types, and results of the form `Option<Self>`.

pub mod bugs;
mod limbs;
mod primitive;

use std::cmp::Ordering;

pub use limbs::{Limbs, Limbs32, Limbs64};

/// An unsigned integer of fixed width, whose arithmetic wraps.
#[mica_fuzz::signature]
pub trait Unsigned: Sized {
    /// The low bits of `value`.
    fn from_u64(value: u64) -> Self;
    /// Its value.
    fn to_u64(&self) -> u64;
    /// Reads decimal digits after an optional `+`, if they fit. The range is the digits and `+,-./`.
    fn from_decimal(#[mica(range = '+'..='9')] text: &str) -> Option<Self>;
    /// Its decimal digits.
    fn to_decimal(&self) -> String;
    /// The sum.
    fn add(&self, other: &Self) -> Self;
    /// The difference.
    fn subtract(&self, other: &Self) -> Self;
    /// The product.
    fn multiply(&self, other: &Self) -> Self;
    /// The quotient, unless `other` is 0.
    fn divide(&self, other: &Self) -> Option<Self>;
    /// The remainder, unless `other` is 0.
    fn remainder(&self, other: &Self) -> Option<Self>;
    /// The bits set in both.
    fn and(&self, other: &Self) -> Self;
    /// The bits set in either.
    fn or(&self, other: &Self) -> Self;
    /// The bits set in just one.
    fn xor(&self, other: &Self) -> Self;
    /// The bits that are not set.
    fn complement(&self) -> Self;
    /// Shifted up by `bits`, modulo the width.
    fn shift_left(&self, bits: u32) -> Self;
    /// Shifted down by `bits`, modulo the width.
    fn shift_right(&self, bits: u32) -> Self;
    /// Which is greater.
    fn compare(&self, other: &Self) -> Ordering;
}
