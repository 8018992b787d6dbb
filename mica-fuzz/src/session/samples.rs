//! The samples of one harness: texts or buffers that its arguments are drawn from.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::model::{Table, limits};
use crate::search::byte_strings::takes_byte_string;

/// The most samples of a harness that are used.
pub(crate) const MOST_SAMPLES: usize = 4096;

/// A list of samples that lives as long as the process, since a harness is `Copy`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Samples(&'static [Vec<u8>]);

impl Samples {
    /// These samples, and then `more`. Equal lists share their memory, so making one harness again and again does
    /// not leak.
    pub fn and(self, more: impl Iterator<Item = Vec<u8>>) -> Self {
        static KNOWN: Mutex<BTreeSet<&[Vec<u8>]>> = Mutex::new(BTreeSet::new());
        // One sample too many is kept, for the warning. An endless iterator then ends too.
        let all: Vec<_> = self.0.iter().cloned().chain(more).take(MOST_SAMPLES + 1).collect();
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = known.get(all.as_slice()).copied().unwrap_or_else(|| all.leak());
        known.insert(kept);
        Self(kept)
    }

    /// Each sample that is used, cut to the limit on an argument.
    pub fn iter(self) -> impl Iterator<Item = &'static [u8]> {
        self.0.iter().take(MOST_SAMPLES).map(|sample| &sample[..sample.len().min(limits::LENGTH)])
    }

    /// A warning for each way in which they are not used as they were given.
    pub fn warnings(self, table: &Table) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.0.is_empty() && !table.methods.iter().any(takes_byte_string) {
            warnings.push(format!(
                "the samples are not used, since no method of `{}` takes text or bytes",
                table.info.name
            ));
        }
        if self.0.len() > MOST_SAMPLES {
            warnings.push(format!("only the first {MOST_SAMPLES} samples are used"));
        }
        let too_long = self.0.iter().filter(|sample| sample.len() > limits::LENGTH).count();
        if too_long > 0 {
            warnings.push(format!(
                "{too_long} of the samples are cut to {} bytes, the limit on an argument",
                limits::LENGTH
            ));
        }
        warnings
    }
}
