//! Planted bugs in the limbs, at 64 bits.

use std::cmp::Ordering;

use self::Bug::*;
use super::limbs::multiply_add;
use super::{Limbs, Limbs64, Unsigned};

crate::planted::bugs! {
    /// `add` loses the carry that comes of adding a carry to a full limb.
    LostCarry,
    /// `multiply` skips a limb that is 0, though a carry is waiting for it.
    SkippedZeroLimb,
    /// `divide` takes the path for a one-limb divisor when the second limb is 0, whatever the rest are.
    ShortDivisor,
    /// `shift_left` by whole limbs shifts the neighbour by 16, which wraps to no shift.
    WholeLimbShift,
    /// `to_decimal` does not pad its groups of four digits with zeros.
    UnpaddedGroup,
    /// `from_decimal` checks for overflow when it multiplies by ten, but not when it adds the digit.
    UncheckedLastDigit,
}

/// The 64-bit limbs, with the bug that is [planted](crate::planted::Planted::plant).
pub struct Buggy(Limbs64);

impl Unsigned for Buggy {
    fn from_u64(value: u64) -> Self {
        Self(Limbs64::from_u64(value))
    }

    fn to_u64(&self) -> u64 {
        self.0.to_u64()
    }

    fn from_decimal(text: &str) -> Option<Self> {
        if !has(UncheckedLastDigit) {
            return Limbs64::from_decimal(text).map(Self);
        }
        let digits = text.strip_prefix('+').unwrap_or(text);
        if digits.is_empty() {
            return None;
        }
        let step = |number: Limbs64, digit: char| {
            let digit = Limbs64::from_u64(digit.to_digit(10)?.into());
            Some(number.times_plus(10, 0)?.add(&digit))
        };
        digits.chars().try_fold(Limbs64::ZERO, step).map(Self)
    }

    fn to_decimal(&self) -> String {
        if !has(UnpaddedGroup) {
            return self.0.to_decimal();
        }
        self.0.decimal_groups().iter().map(u16::to_string).collect()
    }

    fn add(&self, other: &Self) -> Self {
        if !has(LostCarry) {
            return Self(self.0.add(&other.0));
        }
        let mut carry = false;
        Self(self.0.zip(&other.0, |a, b| {
            let (sum, overflowed) = a.overflowing_add(b);
            sum.wrapping_add(std::mem::replace(&mut carry, overflowed).into())
        }))
    }

    fn subtract(&self, other: &Self) -> Self {
        Self(self.0.subtract(&other.0))
    }

    fn multiply(&self, other: &Self) -> Self {
        if !has(SkippedZeroLimb) {
            return Self(self.0.multiply(&other.0));
        }
        let mut product = [0; 4];
        for (low, &a) in self.0.0.iter().enumerate() {
            let mut carry = 0;
            for (limb, &b) in product[low..].iter_mut().zip(&other.0.0).filter(|(_, b)| **b != 0) {
                (*limb, carry) = multiply_add(a, b, *limb, carry);
            }
        }
        Self(Limbs(product))
    }

    fn divide(&self, other: &Self) -> Option<Self> {
        match other.0.0 {
            [low, 0, ..] if has(ShortDivisor) && low != 0 => Some(Self(self.0.short_division(low).0)),
            _ => self.0.divide(&other.0).map(Self),
        }
    }

    fn remainder(&self, other: &Self) -> Option<Self> {
        self.0.remainder(&other.0).map(Self)
    }

    fn and(&self, other: &Self) -> Self {
        Self(self.0.and(&other.0))
    }

    fn or(&self, other: &Self) -> Self {
        Self(self.0.or(&other.0))
    }

    fn xor(&self, other: &Self) -> Self {
        Self(self.0.xor(&other.0))
    }

    fn complement(&self) -> Self {
        Self(self.0.complement())
    }

    fn shift_left(&self, bits: u32) -> Self {
        if !has(WholeLimbShift) {
            return Self(self.0.shift_left(bits));
        }
        let (whole, part) = Limbs64::split_shift(bits);
        let limb = |at: usize| self.0.limb(at.wrapping_sub(whole));
        Self(Limbs(std::array::from_fn(|at| {
            limb(at) << part | limb(at.wrapping_sub(1)).wrapping_shr(16 - part)
        })))
    }

    fn shift_right(&self, bits: u32) -> Self {
        Self(self.0.shift_right(bits))
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.0.compare(&other.0)
    }
}
