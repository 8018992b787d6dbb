//! The variants of one literal that are run to see which operands depend on it.

use super::bytes::numerals;
use super::colorize::Colorization;
use super::literal::Literal;
use super::propose::Variant;
use crate::config::AblationFlag;
use crate::search::rng::Rng;
use crate::search::tuning::hints::{LOW_BITS, MOST_NUMERALS};

/// The variants that are yet to be run.
pub(super) struct Variants {
    /// The last goes first.
    waiting: Vec<Variant>,
    colorization: Option<Colorization>,
}

/// What to run next.
pub(super) enum Attempt {
    /// This needs a log.
    Variant(Variant),
    /// Of this, only the path matters.
    Colorized(Literal),
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Variants {
    pub fn of(literal: &Literal, rng: &mut Rng) -> Self {
        let mut variants = Self { waiting: Vec::new(), colorization: None };
        match *literal {
            // A step of one gives a slope. The low bits seldom leave the path, and all the bits show any shift.
            Literal::Number { value, bytes } => {
                for value in [rng.wide(), value ^ rng.between(2, LOW_BITS) as i128, value.wrapping_add(1)] {
                    variants
                        .waiting
                        .push(Variant { literal: Literal::Number { value, bytes }, incremented: None });
                }
            }
            Literal::Bytes { ref bytes, is_text } => {
                let numerals = numerals(bytes);
                for numeral in &numerals[numerals.len().saturating_sub(MOST_NUMERALS)..] {
                    let next = format!("{:01$}", numeral.value + 1, numeral.range.len());
                    let bytes = [&bytes[..numeral.range.start], next.as_bytes(), &bytes[numeral.range.end..]]
                        .concat();
                    let literal = Literal::Bytes { bytes, is_text };
                    variants.waiting.push(Variant { literal, incremented: Some(numeral.clone()) });
                }
                if AblationFlag::Colorization.is_on() {
                    variants.colorization = Some(Colorization::new(bytes.clone(), is_text));
                }
            }
            Literal::Length(_) => {}
        }
        variants
    }

    /// The next thing to run in the place of `original`.
    pub fn next(&mut self, original: &Literal, rng: &mut Rng) -> Option<Attempt> {
        if let Some(variant) = self.waiting.pop() {
            return Some(Attempt::Variant(variant));
        }
        let is_text = matches!(original, Literal::Bytes { is_text: true, .. });
        if let Some(bytes) = self.colorization.as_mut()?.next(rng) {
            return Some(Attempt::Colorized(Literal::Bytes { bytes, is_text }));
        }
        let literal = Literal::Bytes { bytes: self.colorization.take()?.bytes, is_text };
        if literal == *original {
            None
        } else {
            Some(Attempt::Variant(Variant { literal, incremented: None }))
        }
    }

    /// Takes the outcome of an [`Attempt::Colorized`].
    pub fn report(&mut self, same_path: bool) {
        if let Some(colorization) = &mut self.colorization {
            colorization.report(same_path);
        }
    }
}
