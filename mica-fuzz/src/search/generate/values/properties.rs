//! Draws the size hints of iterators, and the stops of readers and writers.

use super::Values;
use crate::model::{Data, Loosening, Property, PropertyParts, Stop, StopEvent};
use crate::search::tuning::properties::{self as tuning, Stream, UpperBound};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    pub(super) fn value_with_property(&mut self, parts: &PropertyParts<'_>, pool: usize, depth: u32) -> Data {
        let value = self.draw_nested(parts.value, pool, depth);
        let entries = match parts.property {
            _ if self.nodes_left == 0 => Vec::new(),
            Property::SizeHint => self.loosenings(value.items()[0].item_count()),
            Property::ReaderStops => self.stops(Some(value.item_count())),
            Property::WriterStops => self.stops(None),
        };
        // Each entry is a list item and an enum value.
        self.nodes_left = self.nodes_left.saturating_sub(2 * entries.len());
        value.with_property(entries)
    }

    /// For an iterator of `length` items.
    fn loosenings(&mut self, length: usize) -> Vec<Data> {
        let mut entries = Vec::new();
        if length > 1 && self.rng.percent(tuning::UNPROMISED) {
            entries.push(Loosening::Unpromised(self.rng.between(1, length - 1) as u16).to_data());
        }
        match self.rng.weighted(&tuning::UPPER_BOUND) {
            UpperBound::Exact => {}
            UpperBound::Surplus => {
                entries.push(Loosening::Surplus(self.rng.pick(&tuning::SURPLUSES)).to_data())
            }
            UpperBound::Unbounded => entries.push(Loosening::Unbounded.to_data()),
        }
        entries
    }

    /// For a stream of `length` bytes, if that is known.
    fn stops(&mut self, length: Option<usize>) -> Vec<Data> {
        match self.rng.weighted(&tuning::STREAM) {
            Stream::Steady => Vec::new(),
            Stream::Failing => self.scattered_stops(&[StopEvent::Failed], length),
            Stream::Uneven => {
                let count = self.rng.pick(&tuning::STOP_COUNTS);
                let events: Vec<_> = (0..count).map(|_| self.rng.weighted(&tuning::STOP_EVENT)).collect();
                self.scattered_stops(&events, length)
            }
            Stream::Trickle => {
                let count = length.unwrap_or(Stop::MOST).min(Stop::MOST);
                vec![Stop { after: 1, event: StopEvent::Split }.to_data(); count]
            }
        }
    }

    fn scattered_stops(&mut self, events: &[StopEvent], mut bytes_left: Option<usize>) -> Vec<Data> {
        let mut stops = Vec::new();
        for &event in events {
            let after = match bytes_left {
                Some(left) => self.rng.between(0, left),
                None => self.rng.mostly_below(tuning::WRITTEN_SCALE),
            };
            bytes_left = bytes_left.map(|left| left - after);
            stops.push(Stop { after: after as u16, event }.to_data());
        }
        stops
    }
}
