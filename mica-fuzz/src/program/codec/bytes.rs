//! Numbers, counts and lengths as bytes. Numbers are little-endian.

/// Stands before a count or a length that does not fit in one byte.
const LONG: u8 = 0xff;
/// The width of the number that follows [`LONG`].
const LONG_WIDTH: usize = 3;
/// A length of one byte is taken modulo this, so that random bytes make short lists and strings.
const SHORT_LENGTHS: usize = 16;

/// Reads bytes, and zeros once they run out.
pub(super) struct ByteReader<'a> {
    rest: &'a [u8],
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> ByteReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    /// The bytes that have not been read.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The next `count` bytes, or as many as there are.
    pub fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    pub fn byte(&mut self) -> u8 {
        self.take(1).first().copied().unwrap_or(0)
    }

    /// A number of `width` bytes. Its sign is not extended.
    pub fn number(&mut self, width: usize) -> i128 {
        let mut bytes = [0; size_of::<i128>()];
        let taken = self.take(width);
        bytes[..taken.len()].copy_from_slice(taken);
        i128::from_le_bytes(bytes)
    }

    pub fn count(&mut self) -> usize {
        match self.byte() {
            LONG => self.number(LONG_WIDTH) as usize,
            byte => byte.into(),
        }
    }

    /// The length of a list or a string.
    pub fn length(&mut self) -> usize {
        match self.byte() {
            LONG => self.number(LONG_WIDTH) as usize,
            byte => usize::from(byte) % SHORT_LENGTHS,
        }
    }
}

pub(super) fn write_number(out: &mut Vec<u8>, value: i128, width: usize) {
    out.extend_from_slice(&value.to_le_bytes()[..width]);
}

pub(super) fn write_count(out: &mut Vec<u8>, count: usize) {
    write_short_or_long(out, count, LONG.into());
}

pub(super) fn write_length(out: &mut Vec<u8>, length: usize) {
    write_short_or_long(out, length, SHORT_LENGTHS);
}

fn write_short_or_long(out: &mut Vec<u8>, value: usize, first_long: usize) {
    if value < first_long {
        out.push(value as u8);
    } else {
        out.push(LONG);
        write_number(out, value as i128, LONG_WIDTH);
    }
}
