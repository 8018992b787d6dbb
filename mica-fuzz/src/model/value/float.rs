//! The set of numbers that a float argument may take.

/// `f32` or `f64`, perhaps narrowed to a range.
#[derive(Clone, Copy)]
pub(crate) struct FloatForm {
    /// Whether the type is `f32`.
    pub single: bool,
    /// The least and the greatest value.
    pub range: Option<(f64, f64)>,
}

impl FloatForm {
    /// The width of the type in bytes.
    pub fn bytes(self) -> usize {
        if self.single { size_of::<f32>() } else { size_of::<f64>() }
    }

    /// The number that has these bits.
    pub fn value(self, bits: i128) -> f64 {
        if self.single { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }
    }

    /// The bits of `value`, brought into range. There is one NaN, since Rust has a literal for no other.
    pub fn bits(self, value: f64) -> i128 {
        let value = match self.range {
            Some((low, _)) if value.is_nan() => low,
            Some((low, high)) => value.clamp(low, high),
            None => value,
        };
        if self.single {
            let value = if value.is_nan() { f32::NAN } else { value as f32 };
            value.to_bits().into()
        } else {
            let value = if value.is_nan() { f64::NAN } else { value };
            value.to_bits().into()
        }
    }
}
