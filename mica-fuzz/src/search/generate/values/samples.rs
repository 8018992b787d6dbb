//! Draws a text or a buffer from the user's samples.

use super::Values;
use crate::model::{Data, Shape};
use crate::search::byte_edits::Buffer;
use crate::search::byte_strings::from_bytes;
use crate::search::tuning::literals::{self as tuning, ByteEdit};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Now and then, a sample as a value of `shape`, which is a byte string. It is whole, or has a few edits.
    #[inline(never)]
    pub(super) fn sample(&mut self, shape: &Shape, is_text: bool) -> Option<Data> {
        if !self.rng.percent(tuning::FROM_SAMPLE) {
            return None;
        }
        let sample = self.samples.choose(&mut self.rng).filter(|sample| sample.len() <= self.nodes_left)?;
        let mut buffer = Buffer { bytes: sample.to_vec(), is_text, rng: &mut self.rng };
        let edits = if buffer.rng.percent(tuning::EDIT_SAMPLE) { 1 + buffer.rng.geometric() } else { 0 };
        for _ in 0..edits.min(tuning::MOST_EDITS) {
            let edit = match buffer.rng.weighted(&tuning::BYTE_EDITS) {
                ByteEdit::Token => ByteEdit::Piece,
                other => other,
            };
            let source = self.samples.choose(buffer.rng).unwrap_or_default();
            buffer.edit(edit, source);
        }
        let bytes = buffer.bytes;
        self.spend(bytes.len());
        Some(from_bytes(shape, &bytes))
    }
}
