//! Draws floats.

use super::Values;
use crate::model::FloatForm;
use crate::search::tuning::values as tuning;

const SMALLEST_SUBNORMAL: f64 = 5e-324;
/// The small floats start here, so that a few of them are negative.
const FIRST_SMALL: f64 = -2.0;

const SPECIAL: [f64; 16] = [
    -0.0,
    0.1,
    0.5,
    -0.5,
    1.5,
    2.5,
    1e-7,
    1e10,
    // An `f32` holds every integer below this one, and an `f64` every integer up to the next.
    16_777_217.0,
    9_007_199_254_740_992.0,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    SMALLEST_SUBNORMAL,
];

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Returns the bits of the float.
    pub(super) fn float(&mut self, float: FloatForm) -> i128 {
        let value = self.float_value(float);
        self.pools.floats.push(value);
        float.bits(value)
    }

    fn float_value(&mut self, float: FloatForm) -> f64 {
        if let Some(&earlier) = self.rng.choose(&self.pools.floats)
            && self.rng.percent(self.swarm.reuse)
        {
            return earlier;
        }
        if let Some((low, high)) = float.range
            && self.rng.percent(tuning::FLOAT_IN_RANGE)
            && (high - low).is_finite()
        {
            let steps = self.rng.between(0, tuning::FLOAT_GRID);
            return low + (high - low) * steps as f64 / tuning::FLOAT_GRID as f64;
        }
        if self.rng.percent(self.swarm.small_number.min(tuning::SMALL_FLOAT_AT_MOST)) {
            let whole = FIRST_SMALL + self.rng.below(self.swarm.spread) as f64;
            return whole / self.rng.pick(&tuning::FLOAT_DIVISORS);
        }
        if self.rng.percent(tuning::SPECIAL_FLOAT) {
            let special = self.rng.pick(&SPECIAL);
            return if float.single { single_counterpart(special) } else { special };
        }
        float.value(self.rng.word().into())
    }
}

/// Replaces an extreme of `f64` by the same extreme of `f32`. A cast would make it infinite or zero.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn single_counterpart(special: f64) -> f64 {
    match special {
        f64::MAX => f32::MAX.into(),
        f64::MIN => f32::MIN.into(),
        SMALLEST_SUBNORMAL => f32::from_bits(1).into(),
        other => other,
    }
}
