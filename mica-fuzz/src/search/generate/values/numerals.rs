//! Draws texts that spell numbers.

use super::Values;
use crate::model::IntForm;
use crate::search::tuning::values as tuning;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    pub(super) fn numeral(&mut self) -> String {
        if self.rng.percent(tuning::DECIMAL) { self.decimal() } else { self.boundary_numeral() }
    }

    /// A short number such as `-1.25` or `3e+7`. Any of its parts may lack digits.
    fn decimal(&mut self) -> String {
        let mut text = self.rng.pick(&tuning::DECIMAL_SIGNS).to_owned();
        self.push_digits(&mut text);
        if self.rng.percent(tuning::FRACTION) {
            text.push('.');
            self.push_digits(&mut text);
        }
        if self.rng.percent(tuning::EXPONENT) {
            text.push(self.rng.pick(&['e', 'E']));
            text.push_str(self.rng.pick(&tuning::DECIMAL_SIGNS));
            self.push_digits(&mut text);
        }
        text
    }

    fn push_digits(&mut self, text: &mut String) {
        for _ in 0..self.rng.pick(&tuning::DECIMAL_DIGITS) {
            text.push(self.rng.pick(b"0123456789").into());
        }
    }

    /// A boundary value of some integer type, in decimal.
    fn boundary_numeral(&mut self) -> String {
        let bits = 8 * self.rng.pick(&tuning::NUMERAL_BYTES);
        let signed = self.rng.percent(tuning::SIGNED_NUMERAL);
        let value_bits = if signed { bits - 1 } else { bits };
        let max = (1i128 << value_bits) - 1;
        let min = if signed { -max - 1 } else { 0 };
        let boundary = self.boundary(&IntForm::new("i128", 16, min, max));
        (boundary + self.rng.pick(&tuning::NUMERAL_OFFSETS)).to_string()
    }
}
