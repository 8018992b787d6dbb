//! Draws paths.

use super::Values;
use crate::model::{CharForm, text_from};
use crate::search::tuning::paths::{self as tuning, Unfamiliar};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// A store needs the same few names again and again, and code that takes paths apart needs many different ones.
    pub(super) fn path(&mut self, chars: CharForm) -> String {
        let familiar = *self.familiar_paths.get_or_insert_with(|| self.rng.pick(&tuning::FAMILIAR));
        let path = if self.rng.percent(familiar) {
            self.rng.pick(&tuning::FAMILIAR_NAMES).to_owned()
        } else {
            match self.rng.weighted(&tuning::UNFAMILIAR) {
                Unfamiliar::Pieces => self.path_of_pieces(),
                Unfamiliar::Text => return self.text(chars),
            }
        };
        self.spend(path.len());
        self.pools.texts.push(path.clone());
        text_from(path.as_bytes(), chars)
    }

    fn path_of_pieces(&mut self) -> String {
        (0..self.rng.within(tuning::PIECE_COUNTS)).map(|_| self.rng.pick(&tuning::PIECES)).collect()
    }
}
