//! The set of numbers that an integer argument may take.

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
    /// Whether it says how much to allocate, and so adds to the weight of the result.
    pub(crate) allocates: bool,
}

impl IntForm {
    pub(crate) const fn new(name: &'static str, bytes: u8, min: i128, max: i128) -> Self {
        Self { name, bytes, signed: min < 0, min, max, nonzero: false, allocates: false }
    }

    /// One less than the count of its numbers.
    pub(crate) fn span(&self) -> u128 {
        self.max.wrapping_sub(self.min) as u128
    }

    pub(crate) fn contains(&self, value: i128) -> bool {
        value.wrapping_sub(self.min) as u128 <= self.span() && !(self.nonzero && value == 0)
    }

    /// `value` as a cast to the Rust type would leave it.
    pub(crate) fn cast(&self, value: i128) -> i128 {
        let unused = 128 - 8 * u32::from(self.bytes);
        if self.signed { value << unused >> unused } else { ((value as u128) << unused >> unused) as i128 }
    }

    /// `value` if it is in range, and otherwise the number in range that it wraps around to.
    #[inline(always)]
    pub(crate) fn wrap(&self, value: i128) -> i128 {
        if self.contains(value) { value } else { self.wrap_outlier(value) }
    }

    fn wrap_outlier(&self, value: i128) -> i128 {
        let mut value = self.cast(value);
        if value.wrapping_sub(self.min) as u128 > self.span() {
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
        let edge = if self.signed && self.max < 0 { self.max } else { self.min };
        [1, -1].into_iter().find(|&n| self.contains(n) && (n >= 0 || self.signed)).unwrap_or(edge)
    }

    /// Whether it is `usize`, which nearly always means a position or a count.
    pub(crate) fn is_index(&self) -> bool {
        self.name.len() == "usize".len() && !self.signed
    }

    /// The number as Rust source.
    pub(crate) fn literal(&self, value: i128) -> String {
        let bits = 8 * u32::from(self.bytes);
        let top = (u128::MAX >> (128 - bits + u32::from(self.signed))) as i128;
        let name = self.name;
        match (top.wrapping_sub(value) as u128, value.wrapping_sub(!top) as u128) {
            (0, _) if bits > 16 => format!("{name}::MAX"),
            (_, 0) if bits > 16 && self.signed => format!("{name}::MIN"),
            _ if self.signed => value.to_string(),
            _ => (value as u128).to_string(),
        }
    }
}
