use std::array::from_fn;
use std::cmp::Ordering;

use super::Unsigned;

/// `N` digits in base 65,536, the least first. `N` is from 1 to 4.
#[derive(Clone, Copy, PartialEq)]
pub struct Limbs<const N: usize>(pub(super) [u16; N]);

/// The counterpart of `u32`.
pub type Limbs32 = Limbs<2>;
/// The counterpart of `u64`.
pub type Limbs64 = Limbs<4>;

/// The low and high limbs of `a * b + c + d`, which always fits in two.
pub(super) fn multiply_add(a: u16, b: u16, c: u16, d: u16) -> (u16, u16) {
    let wide = u32::from(a) * u32::from(b) + u32::from(c) + u32::from(d);
    (wide as u16, (wide >> 16) as u16)
}

impl<const N: usize> Limbs<N> {
    pub(super) const ZERO: Self = Self([0; N]);

    /// Beyond either end, it is 0.
    pub(super) fn limb(&self, at: usize) -> u16 {
        self.0.get(at).copied().unwrap_or(0)
    }

    /// Combines the limbs in pairs, the least first.
    pub(super) fn zip(&self, other: &Self, mut combine: impl FnMut(u16, u16) -> u16) -> Self {
        Self(from_fn(|at| combine(self.0[at], other.0[at])))
    }

    fn add_with_carry(&self, other: &Self, mut carry: u16) -> Self {
        self.zip(other, |a, b| {
            let sum;
            (sum, carry) = multiply_add(a, 1, b, carry);
            sum
        })
    }

    /// `self * factor + carry`, if it fits.
    pub(super) fn times_plus(mut self, factor: u16, mut carry: u16) -> Option<Self> {
        for limb in &mut self.0 {
            (*limb, carry) = multiply_add(*limb, factor, carry, 0);
        }
        if carry == 0 { Some(self) } else { None }
    }

    /// The quotient and remainder by one limb, which is not 0.
    pub(super) fn short_division(mut self, divisor: u16) -> (Self, u16) {
        let mut rest = 0;
        for limb in self.0.iter_mut().rev() {
            let wide = rest << 16 | u32::from(*limb);
            *limb = (wide / u32::from(divisor)) as u16;
            rest = wide % u32::from(divisor);
        }
        (self, rest as u16)
    }

    /// The quotient and remainder, a bit at a time unless the divisor is one limb.
    fn division(&self, divisor: &Self) -> Option<(Self, Self)> {
        if divisor.0.iter().rposition(|&limb| limb != 0)? == 0 {
            let (quotient, rest) = self.short_division(divisor.0[0]);
            return Some((quotient, Self::from_u64(rest.into())));
        }
        let mut quotient = Self::ZERO;
        let mut rest = Self::ZERO;
        for bit in (0..16 * N).rev() {
            rest = rest.add_with_carry(&rest, self.0[bit / 16] >> (bit % 16) & 1);
            if rest.compare(divisor).is_ge() {
                rest = rest.subtract(divisor);
                quotient.0[bit / 16] |= 1 << (bit % 16);
            }
        }
        Some((quotient, rest))
    }

    /// Its digits in base 10,000, the greatest first. There is at least one.
    pub(super) fn decimal_groups(self) -> Vec<u16> {
        let (rest, last) = self.short_division(10_000);
        let mut groups = if rest == Self::ZERO { Vec::new() } else { rest.decimal_groups() };
        groups.push(last);
        groups
    }

    /// A shift, as whole limbs and the bits left over.
    pub(super) fn split_shift(bits: u32) -> (usize, u32) {
        ((bits / 16) as usize % N, bits % 16)
    }

    /// Limb `at` above the limb before it.
    fn pair(&self, at: usize) -> u32 {
        u32::from(self.limb(at)) << 16 | u32::from(self.limb(at.wrapping_sub(1)))
    }
}

impl<const N: usize> Unsigned for Limbs<N> {
    fn from_u64(value: u64) -> Self {
        Self(from_fn(|at| (value >> (16 * at)) as u16))
    }

    fn to_u64(&self) -> u64 {
        self.0.iter().rfold(0, |high, &limb| high << 16 | u64::from(limb))
    }

    fn from_decimal(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('+').unwrap_or(text);
        if digits.is_empty() {
            return None;
        }
        let step = |number: Self, digit: char| number.times_plus(10, digit.to_digit(10)? as u16);
        digits.chars().try_fold(Self::ZERO, step)
    }

    fn to_decimal(&self) -> String {
        let groups = self.decimal_groups();
        groups[1..].iter().fold(groups[0].to_string(), |text, group| format!("{text}{group:04}"))
    }

    fn add(&self, other: &Self) -> Self {
        self.add_with_carry(other, 0)
    }

    fn subtract(&self, other: &Self) -> Self {
        self.add_with_carry(&other.complement(), 1)
    }

    fn multiply(&self, other: &Self) -> Self {
        let mut product = [0; N];
        for (low, &a) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (limb, &b) in product[low..].iter_mut().zip(&other.0) {
                (*limb, carry) = multiply_add(a, b, *limb, carry);
            }
        }
        Self(product)
    }

    fn divide(&self, other: &Self) -> Option<Self> {
        self.division(other).map(|(quotient, _)| quotient)
    }

    fn remainder(&self, other: &Self) -> Option<Self> {
        self.division(other).map(|(_, rest)| rest)
    }

    fn and(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a & b)
    }

    fn or(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a | b)
    }

    fn xor(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a ^ b)
    }

    fn complement(&self) -> Self {
        Self(self.0.map(|limb| !limb))
    }

    fn shift_left(&self, bits: u32) -> Self {
        let (whole, part) = Self::split_shift(bits);
        Self(from_fn(|at| (self.pair(at.wrapping_sub(whole)) >> (16 - part)) as u16))
    }

    fn shift_right(&self, bits: u32) -> Self {
        let (whole, part) = Self::split_shift(bits);
        Self(from_fn(|at| (self.pair(at + whole + 1) >> part) as u16))
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}
