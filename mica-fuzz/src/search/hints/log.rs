//! The comparisons that the code under test made in one run.

// Only the hooks write to a log.
#![cfg_attr(not(mica_hooks), allow(dead_code))]

use std::collections::BTreeSet;

/// The most comparisons in a log. Later ones are left out.
const MOST_COMPARISONS: usize = 8192;
/// The most that one location may add, so that a long loop does not fill the log.
const MOST_PER_LOCATION: u8 = u8::MAX;
/// The most bytes that are kept of each side of a `memcmp`.
const LONGEST_OPERAND: usize = 128;
/// The most bytes of all such operands.
const MOST_BYTES: usize = 1 << 16;
/// The counts of the locations are kept in a table of this size. Two locations that collide share a count.
const LOCATION_SLOTS: usize = 4096;

/// The place of a comparison in the program's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Location(pub u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison {
    pub location: Location,
    /// How many comparisons this location had made before.
    pub occurrence: u8,
    /// The step that made it, or that the probe which made it follows.
    pub step: u16,
    pub operands: Operands,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operands {
    /// Two integers of `width` bytes. If `is_constant`, the second is a constant in the code.
    Integers {
        values: [u64; 2],
        width: u8,
        is_constant: bool,
    },
    Switch {
        value: u64,
        width: u8,
        cases: &'static [u64],
    },
    Bytes([Span; 2]),
}

/// Where a log keeps the bytes of one operand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    start: u32,
    length: u8,
}

/// Which comparisons of a run to log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Logging {
    /// The steps before this one are not logged.
    pub first_step: u16,
    /// If this is set, no other location is logged.
    pub only_location: Option<Location>,
}

impl Logging {
    pub fn from_step(first_step: usize) -> Self {
        Self { first_step: first_step as u16, only_location: None }
    }
}

/// The comparisons of one run, in order. After [`reset`](Self::reset), adding to it allocates nothing, so a hook may
/// do that from inside an allocator.
#[derive(Default)]
pub(crate) struct ComparisonLog {
    comparisons: Vec<Comparison>,
    bytes: Vec<u8>,
    counts: Vec<u8>,
    only_location: Option<Location>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl ComparisonLog {
    /// Empties the log for another run.
    pub fn reset(&mut self, only_location: Option<Location>) {
        self.comparisons.clear();
        self.comparisons.reserve(MOST_COMPARISONS);
        self.bytes.clear();
        self.bytes.reserve(MOST_BYTES);
        self.counts.resize(LOCATION_SLOTS, 0);
        self.counts.fill(0);
        self.only_location = only_location;
    }

    pub fn comparisons(&self) -> &[Comparison] {
        &self.comparisons
    }

    /// Leaves out the comparisons at these locations.
    pub fn remove(&mut self, locations: &BTreeSet<Location>) {
        self.comparisons.retain(|comparison| !locations.contains(&comparison.location));
    }

    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.bytes[span.start as usize..][..span.length.into()]
    }

    /// Only the low `width` bytes of the values count.
    pub fn push_integers(
        &mut self,
        location: Location,
        step: u16,
        values: [u64; 2],
        width: u8,
        is_constant: bool,
    ) {
        if let Some(occurrence) = self.count(location) {
            let values = [values[0] & mask(width), values[1] & mask(width)];
            let operands = Operands::Integers { values, width, is_constant };
            self.comparisons.push(Comparison { location, occurrence, step, operands });
        }
    }

    pub fn push_switch(
        &mut self,
        location: Location,
        step: u16,
        value: u64,
        width: u8,
        cases: &'static [u64],
    ) {
        if let Some(occurrence) = self.count(location) {
            let operands = Operands::Switch { value: value & mask(width), width, cases };
            self.comparisons.push(Comparison { location, occurrence, step, operands });
        }
    }

    pub fn push_bytes(&mut self, location: Location, step: u16, sides: [&[u8]; 2]) {
        if self.bytes.len() + 2 * LONGEST_OPERAND > MOST_BYTES {
            return;
        }
        if let Some(occurrence) = self.count(location) {
            let operands = Operands::Bytes([self.keep(sides[0]), self.keep(sides[1])]);
            self.comparisons.push(Comparison { location, occurrence, step, operands });
        }
    }

    fn keep(&mut self, operand: &[u8]) -> Span {
        let kept = &operand[..operand.len().min(LONGEST_OPERAND)];
        let span = Span { start: self.bytes.len() as u32, length: kept.len() as u8 };
        self.bytes.extend_from_slice(kept);
        span
    }

    /// Counts a comparison at `location` and returns its occurrence, unless it is not to be logged.
    #[inline(always)]
    fn count(&mut self, location: Location) -> Option<u8> {
        let count = self.counts.get_mut(location.0 as usize % LOCATION_SLOTS)?;
        if *count == MOST_PER_LOCATION {
            return None;
        }
        *count += 1;
        let is_filtered = self.only_location.is_some_and(|only| only != location);
        if is_filtered || self.comparisons.len() == MOST_COMPARISONS { None } else { Some(*count - 1) }
    }
}

/// The bits of an integer of `width` bytes.
#[inline(always)]
pub(super) fn mask(width: u8) -> u64 {
    u64::MAX >> (64 - 8 * u32::from(width.clamp(1, 8)))
}
