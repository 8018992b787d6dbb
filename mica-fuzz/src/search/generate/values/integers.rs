//! Draws integers.

use super::Values;
use super::pools::{INDEX_POOL, INT_POOLS, int_pool};
use crate::config::AblationFlag;
use crate::model::IntForm;
use crate::search::rng::Dice;
use crate::search::tuning::values::{self as tuning, Boundary, Index, Large};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Most arguments are integers, so the usual cases here spend one random word in all.
    #[inline(always)]
    pub fn int(&mut self, int: &IntForm, pool: usize) -> i128 {
        let pool = int_pool(int, pool);
        let mut dice = self.rng.dice();
        let is_payload = self.swarm.payloads
            && pool != 0
            && pool != INDEX_POOL
            && !int.allocates
            && dice.percent(tuning::PAYLOAD);
        if !is_payload && dice.percent(self.swarm.reuse) {
            if let Some(value) = self.reused_int(int, pool, &mut dice) {
                return value;
            }
            dice = self.rng.dice();
        }
        let value = if is_payload {
            int.simplest().wrapping_add(dice.below(tuning::PAYLOAD_SPREAD) as i128)
        } else if pool == INDEX_POOL || int.allocates {
            self.index(int)
        } else if dice.percent(self.swarm.small_number) {
            self.small_int(int, &mut dice)
        } else {
            self.large_int(int)
        };
        let value = int.wrap(value);
        self.pools.ints[pool].push(value);
        value
    }

    /// An earlier integer or its neighbour, if the one that is drawn fits `int`.
    #[inline(always)]
    fn reused_int(&mut self, int: &IntForm, pool: usize, dice: &mut Dice) -> Option<i128> {
        let source = if dice.percent(tuning::REUSE_OWN_POOL) { pool } else { dice.below(INT_POOLS) };
        let source = &self.pools.ints[source];
        let earlier = if dice.percent(tuning::REUSE_NEWEST) {
            source.last()
        } else {
            source.get(dice.below(source.len()))
        };
        let earlier = *earlier?;
        let offset = dice.pick(&tuning::REUSE_OFFSETS);
        let value = earlier.wrapping_add(offset.into());
        let allocates_too_much =
            int.allocates && value > tuning::REUSED_ALLOCATION_FACTOR * self.max_len as i128;
        if !int.contains(value) || allocates_too_much {
            return None;
        }
        if offset != 0 {
            self.pools.ints[pool].push(value);
        }
        Some(value)
    }

    #[inline(always)]
    fn small_int(&self, int: &IntForm, dice: &mut Dice) -> i128 {
        let distance = dice.below(self.swarm.spread) as i64;
        // `&` spares a branch that the processor cannot predict.
        let is_negative = int.signed & dice.percent(self.swarm.negative);
        let offset = if is_negative { -distance } else { distance };
        int.simplest().wrapping_add(offset.into())
    }

    /// A position, or the size of an allocation.
    #[inline(never)]
    fn index(&mut self, int: &IntForm) -> i128 {
        let offset = match self.rng.weighted(&tuning::INDEX) {
            Index::Tiny => self.rng.below(tuning::TINY_INDICES),
            Index::Small => self.rng.below(self.swarm.spread),
            Index::WithinSize => {
                let size =
                    if int.allocates { self.size_estimate.min(self.max_len) } else { self.size_estimate };
                self.rng.between(0, size + 1)
            }
            Index::Boundary if !int.allocates => return self.boundary(int),
            Index::Count | Index::Boundary => self.count(self.max_len.max(tuning::INDEX_COUNTS)),
        };
        int.simplest().wrapping_add(offset as i128)
    }

    #[inline(never)]
    fn large_int(&mut self, int: &IntForm) -> i128 {
        match self.rng.weighted(&tuning::LARGE) {
            Large::Boundary => self.boundary(int),
            Large::Uniform => {
                let bits = self.rng.wide() as u128;
                let any_offset = self.rng.wide();
                // The count of a full 128-bit range wraps to zero, and there any offset will do.
                let count = int.span().wrapping_add(1);
                let offset = if count == 0 { any_offset } else { (bits % count) as i128 };
                int.min.wrapping_add(offset)
            }
            Large::AnyWidth => {
                let top_bit = self.bit_position(int);
                let value = (self.rng.wide() as u128 >> (127 - top_bit)) as i128;
                self.maybe_negate(int, value)
            }
        }
    }

    /// A number at or near a place where arithmetic or formatting changes. The caller wraps it into range.
    pub(super) fn boundary(&mut self, int: &IntForm) -> i128 {
        if !AblationFlag::Boundaries.is_on() {
            return int.wrap(self.rng.wide());
        }
        let distance = self.rng.pick(&tuning::BOUNDARY_DISTANCES);
        match self.rng.weighted(&tuning::BOUNDARY) {
            Boundary::Max => int.max.wrapping_sub(distance),
            Boundary::Min => int.min.wrapping_add(distance),
            Boundary::Zero => self.rng.pick(&tuning::AROUND_ZERO),
            Boundary::PowerOfTen => {
                // Ten bits hold about three decimal digits.
                let digits = self.bit_position(int) as u32 * 3 / 10;
                self.maybe_negate(int, 10i128.pow(digits) - distance.min(1))
            }
            Boundary::PowerOfTwo => {
                let power = 1i128 << self.bit_position(int);
                let value = power.wrapping_add(self.rng.pick(&tuning::POWER_OFFSETS));
                self.maybe_negate(int, value)
            }
        }
    }

    /// A bit position that numbers of this type can reach. The edges of bytes and words are favoured.
    fn bit_position(&mut self, int: &IntForm) -> usize {
        let largest =
            if int.signed { int.min.unsigned_abs().max(int.max.unsigned_abs()) } else { int.max as u128 };
        let top = (128 - largest.leading_zeros() as usize).min(127);
        let edge = self.rng.pick(&tuning::WORD_EDGES);
        if edge <= top && self.rng.percent(tuning::WORD_EDGE) { edge } else { self.rng.between(0, top) }
    }

    fn maybe_negate(&mut self, int: &IntForm, value: i128) -> i128 {
        if int.signed && self.rng.percent(tuning::NEGATE_LARGE) { value.wrapping_neg() } else { value }
    }
}
