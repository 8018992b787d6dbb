use std::cmp::Ordering;

use super::Unsigned;

macro_rules! primitive {
    ($type:ty) => {
        impl Unsigned for $type {
            fn from_u64(value: u64) -> Self {
                value as Self
            }

            fn to_u64(&self) -> u64 {
                u64::from(*self)
            }

            fn from_decimal(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn to_decimal(&self) -> String {
                self.to_string()
            }

            fn add(&self, other: &Self) -> Self {
                self.wrapping_add(*other)
            }

            fn subtract(&self, other: &Self) -> Self {
                self.wrapping_sub(*other)
            }

            fn multiply(&self, other: &Self) -> Self {
                self.wrapping_mul(*other)
            }

            fn divide(&self, other: &Self) -> Option<Self> {
                self.checked_div(*other)
            }

            fn remainder(&self, other: &Self) -> Option<Self> {
                self.checked_rem(*other)
            }

            fn and(&self, other: &Self) -> Self {
                self & other
            }

            fn or(&self, other: &Self) -> Self {
                self | other
            }

            fn xor(&self, other: &Self) -> Self {
                self ^ other
            }

            fn complement(&self) -> Self {
                !self
            }

            fn shift_left(&self, bits: u32) -> Self {
                self.wrapping_shl(bits)
            }

            fn shift_right(&self, bits: u32) -> Self {
                self.wrapping_shr(bits)
            }

            fn compare(&self, other: &Self) -> Ordering {
                self.cmp(other)
            }
        }
    };
}
primitive!(u32);
primitive!(u64);
