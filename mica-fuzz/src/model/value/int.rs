//! The set of numbers that an integer argument may take.

use crate::model::limits;

/// An integer type, perhaps narrowed. Numbers are `i128` bit patterns, so that `u128` fits too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntForm {
    pub(crate) name: &'static str,
    /// The width in the byte format, where `usize` always takes 8.
    pub(crate) bytes: u8,
    pub(crate) signed: bool,
    pub(crate) min: i128,
    pub(crate) max: i128,
    pub(crate) nonzero: bool,
    /// Whether the argument says how much to allocate, and so adds to the size estimate of the result.
    pub(crate) allocates: bool,
    pub(crate) size_guess: SizeGuess,
    /// Whether `name` is `usize`. It is worked out once because the search asks for every number that it draws.
    pub(super) is_usize: bool,
}

/// What a guess from names has done to an argument that has no `range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SizeGuess {
    None,
    /// It is at most [`limits::ALLOCATION`].
    Capped,
    /// It takes any number, but stored inputs treat it as capped, since a part of a word suggests a size.
    Lookalike,
}

impl IntForm {
    pub(crate) const fn new(name: &'static str, bytes: u8, min: i128, max: i128) -> Self {
        let is_usize = matches!(name.as_bytes(), b"usize");
        Self {
            name,
            bytes,
            signed: min < 0,
            min,
            max,
            nonzero: false,
            allocates: false,
            size_guess: SizeGuess::None,
            is_usize,
        }
    }

    /// One less than the count of its numbers.
    pub(crate) fn span(&self) -> u128 {
        self.max.wrapping_sub(self.min) as u128
    }

    pub(crate) fn contains(&self, value: i128) -> bool {
        self.is_between_ends(value) && !(self.nonzero && value == 0)
    }

    /// The subtraction makes this right for the upper half of `u128` too, which is negative here.
    #[inline(always)]
    fn is_between_ends(&self, value: i128) -> bool {
        value.wrapping_sub(self.min) as u128 <= self.span()
    }

    /// `value` as a cast to the Rust type would leave it.
    pub(crate) fn cast(&self, value: i128) -> i128 {
        let unused_bits = 128 - 8 * u32::from(self.bytes);
        if self.signed {
            value << unused_bits >> unused_bits
        } else {
            ((value as u128) << unused_bits >> unused_bits) as i128
        }
    }

    /// `value` if it is in range, and otherwise the number in range that it wraps around to.
    #[inline(always)]
    pub(crate) fn wrap(&self, value: i128) -> i128 {
        if self.contains(value) { value } else { self.wrap_outlier(value) }
    }

    /// As [`wrap`](Self::wrap), for a number that an input does not write out within the range: one from an earlier
    /// result, or from an input with no header.
    pub(crate) fn wrap_stored(&self, value: i128) -> i128 {
        match self.size_guess {
            SizeGuess::Lookalike => Self { max: limits::ALLOCATION, ..*self }.wrap(value),
            SizeGuess::None | SizeGuess::Capped => self.wrap(value),
        }
    }

    fn wrap_outlier(&self, value: i128) -> i128 {
        let mut value = self.cast(value);
        if !self.is_between_ends(value) {
            let count = self.span().min(i128::MAX as u128 - 1) as i128 + 1;
            value = self.min.wrapping_add(value.wrapping_sub(self.min).rem_euclid(count));
        }
        if self.nonzero && value == 0 { self.simplest() } else { value }
    }

    /// The number in range that is nearest to zero.
    #[inline(always)]
    pub(crate) fn simplest(&self) -> i128 {
        if self.contains(0) { 0 } else { self.nearest_to_zero() }
    }

    fn nearest_to_zero(&self) -> i128 {
        if self.contains(1) {
            1
        } else if self.signed && self.contains(-1) {
            -1
        } else if self.signed && self.max < 0 {
            self.max
        } else {
            self.min
        }
    }

    /// Whether the type is `usize`, which nearly always means a position or a count.
    pub(crate) fn is_index(&self) -> bool {
        self.is_usize
    }
}
