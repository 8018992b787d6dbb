//! The tags that this release reads and writes. `docs/format.md` also lists those that are reserved.

use std::ops::RangeInclusive;

use crate::model::Property;

/// Ends a list of fields.
pub const END: u8 = 0x00;
/// A field with such a tag does not change what runs, so a reader that does not know it passes over it.
pub const NOTES: RangeInclusive<u8> = 0x80..=0xff;

/// The fields of a program.
pub mod program {
    use super::RangeInclusive;

    pub const PROBES: u8 = 0x01;
    pub const FAILURE: u8 = 0x02;
    pub const MUTATORS: u8 = 0x04;
    /// Each field with such a tag is a step. It takes the next number, unless it begins or ends a block.
    pub const STEPS: RangeInclusive<u8> = 0x40..=0x7f;
    pub const CALL: u8 = 0x40;
    pub const DROP: u8 = 0x41;
    pub const BEGIN_BLOCK: u8 = 0x42;
    pub const END_BLOCK: u8 = 0x43;
    pub const NAMES: u8 = 0x80;
}

/// The properties of a call.
pub mod call {
    pub const IN_PLACE: u8 = 0x01;
    pub const LOOP: u8 = 0x02;
    pub const JOINED: u8 = 0x03;
    pub const GUARD_WRITES: u8 = 0x08;
    pub const LISTED: u8 = 0x04;
    pub const PANIC: u8 = 0x05;
    pub const FORGET: u8 = 0x06;
    pub const LIGHT: u8 = 0x0a;
    pub const LIE: u8 = 0x0b;
}

/// The byte before each value.
pub mod value {
    pub const PLAIN: u8 = 0x00;
    pub const BYTES: u8 = 0x01;
    pub const STRIDE: u8 = 0x02;
    pub const EARLIER_NUMBER: u8 = 0x03;
    pub const EARLIER_TEXT: u8 = 0x04;
    pub const ELEMENT: u8 = 0x05;
    pub const VARYING: u8 = 0x07;
    pub const WITH_PROPERTIES: u8 = 0x09;
}

/// The tag of a property of a value.
pub(super) fn of_property(property: Property) -> u8 {
    match property {
        Property::SizeHint => 0x01,
        Property::ReaderStops | Property::WriterStops => 0x02,
    }
}

/// The fields of a value that varies.
pub mod varying {
    pub const WITHIN_RANGE: u8 = 0x01;
}
