//! Draws the lengths of lists and texts, and counts such as the iterations of a loop.

use super::Values;
use crate::model::limits;
use crate::search::tuning::values::{self as tuning, Count, Length};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// A count up to `most`. It is mostly near one of the largest powers of two that fit.
    pub fn count(&mut self, most: usize) -> usize {
        let rng = &mut self.rng;
        let top_exponent = most.max(2).ilog2() as usize;
        let power = 1usize << top_exponent.saturating_sub(rng.geometric());
        let count = match rng.weighted(&tuning::COUNT) {
            Count::JustOver => power + rng.pick(&tuning::JUST_OVER_OFFSETS),
            Count::OneUnder => power - 1,
            Count::SomewhatOver => {
                let fraction = power >> rng.within(tuning::SOMEWHAT_OVER_SHIFTS);
                power + rng.between(0, fraction + 1)
            }
            Count::PlusSubtree => {
                let subtree = power >> rng.within(tuning::SUBTREE_SHIFTS);
                power + subtree + rng.pick(&tuning::SUBTREE_OFFSETS)
            }
            Count::Around => rng.between(power / 2, 2 * power),
        };
        count.min(most)
    }

    /// A length that is mostly at most `scale`.
    pub(super) fn length(&mut self, scale: usize) -> usize {
        let long = tuning::LONG_FACTOR * scale;
        let length = match self.rng.weighted(&tuning::LENGTH) {
            Length::Empty => 0,
            Length::Short => self.rng.within(tuning::SHORT_LENGTHS),
            Length::UpToScale => self.rng.between(0, scale),
            Length::Count => self.count(self.max_len.clamp(long, limits::LENGTH)),
            Length::Long => self.rng.below(long),
        };
        length.min(self.nodes_left)
    }
}
