//! Draws integers and floats.

use super::{Draw, INDEX, LANES, lane_of};
use crate::config::AblationFlag;
use crate::model::{FloatForm, IntForm};

const FLOATS: [f64; 16] = [
    -0.0,
    0.1,
    0.5,
    -0.5,
    1.5,
    2.5,
    1e-7,
    1e10,
    16_777_217.0,
    9_007_199_254_740_992.0,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    5e-324,
];

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Draw {
    #[inline(always)]
    pub fn int(&mut self, int: &IntForm, lane: usize) -> i128 {
        let (lane, mut dice) = (lane_of(int, lane), self.rng.dice());
        let payload = self.mood.payloads && lane != 0 && lane != INDEX && !int.allocates && dice.percent(75);
        if !payload && dice.percent(self.mood.reuse) {
            let from = if dice.percent(88) { lane } else { dice.below(LANES) };
            let pool = &self.ints[from];
            let at = if dice.percent(25) { pool.len().wrapping_sub(1) } else { dice.below(pool.len()) };
            if let Some(&earlier) = pool.get(at) {
                let offset: i8 = [0, 0, 0, 0, 0, 0, 0, 0, 1, -1][dice.below(10)];
                let value = earlier.wrapping_add(offset.into());
                if int.contains(value) && !(int.allocates && value > 4 * self.max_len as i128) {
                    if offset != 0 {
                        self.ints[lane].push(value);
                    }
                    return value;
                }
            }
            dice = self.rng.dice();
        }
        let value = int.wrap(if payload {
            int.simplest().wrapping_add(dice.below(100) as i128)
        } else if lane == INDEX || int.allocates {
            self.index(int)
        } else if dice.percent(self.mood.small) {
            let offset = dice.below(self.mood.spread) as i64;
            let negative = int.signed & dice.percent(self.mood.negative);
            int.simplest().wrapping_add(if negative { -offset } else { offset }.into())
        } else {
            self.large(int)
        });
        self.ints[lane].push(value);
        value
    }

    #[inline(never)]
    fn index(&mut self, int: &IntForm) -> i128 {
        let offset = match self.rng.below(100) {
            0..45 => self.rng.below(4),
            45..60 => self.rng.below(self.mood.spread),
            60..82 => {
                self.rng.below(self.size.min(if int.allocates { self.max_len } else { usize::MAX }) + 2)
            }
            82..94 => self.count(self.max_len.max(130)),
            _ if int.allocates => self.count(self.max_len.max(130)),
            _ => return self.boundary(int),
        };
        int.simplest().wrapping_add(offset as i128)
    }

    #[inline(never)]
    fn large(&mut self, int: &IntForm) -> i128 {
        match self.rng.below(10) {
            0..6 => self.boundary(int),
            6..8 => int.min.wrapping_add(
                (self.rng.wide() as u128)
                    .checked_rem(int.span().wrapping_add(1))
                    .map_or(self.rng.wide(), |n| n as i128),
            ),
            _ => {
                let bits = self.magnitude(int);
                let value = (self.rng.wide() as u128 >> (127 - bits)) as i128;
                self.signed(int, value)
            }
        }
    }

    /// A bit position that numbers of this type can reach. Byte and word edges are favoured.
    fn magnitude(&mut self, int: &IntForm) -> usize {
        let widest =
            if int.signed { int.min.unsigned_abs().max(int.max.unsigned_abs()) } else { int.max as u128 };
        let top = (128 - widest.leading_zeros() as usize).min(127);
        let edge = self.rng.pick(&[7, 8, 15, 16, 31, 32, 32, 63, 64]);
        if edge <= top && self.rng.percent(40) { edge } else { self.rng.below(top + 1) }
    }

    fn signed(&mut self, int: &IntForm, value: i128) -> i128 {
        if int.signed && self.rng.percent(35) { value.wrapping_neg() } else { value }
    }

    pub(super) fn boundary(&mut self, int: &IntForm) -> i128 {
        if !AblationFlag::Boundaries.is_on() {
            return int.wrap(self.rng.wide());
        }
        let near = self.rng.pick(&[0, 0, 0, 1, 1, 2]);
        match self.rng.below(12) {
            0..3 => int.max.wrapping_sub(near),
            3..5 => int.min.wrapping_add(near),
            5 => self.rng.pick(&[0, 1, -1]),
            6 => {
                let power = 10i128.pow(self.magnitude(int) as u32 * 3 / 10);
                self.signed(int, power - near.min(1))
            }
            _ => {
                let value = (1i128 << self.magnitude(int)).wrapping_add(self.rng.pick(&[0, 0, 1, -1]));
                self.signed(int, value)
            }
        }
    }

    pub(super) fn float(&mut self, float: FloatForm) -> i128 {
        let value = match (self.rng.choose(&self.floats).copied(), float.range) {
            (Some(earlier), _) if self.rng.percent(self.mood.reuse) => earlier,
            (_, Some((low, high))) if self.rng.percent(60) && (high - low).is_finite() => {
                low + (high - low) * self.rng.below(1001) as f64 / 1000.0
            }
            _ if self.rng.percent(self.mood.small.min(90)) => {
                (self.rng.below(self.mood.spread) as f64 - 2.0) / self.rng.pick(&[1.0, 1.0, 2.0, 10.0])
            }
            _ if self.rng.percent(75) => match self.rng.pick(&FLOATS) {
                extreme if float.single && extreme.abs() == f64::MAX => {
                    extreme.signum() * f64::from(f32::MAX)
                }
                5e-324 if float.single => f32::from_bits(1).into(),
                special => special,
            },
            _ => float.value(self.rng.word().into()),
        };
        self.floats.push(value);
        float.bits(value)
    }
}
