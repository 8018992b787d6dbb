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

    /// The length of a list or a string in format 1.
    pub fn length(&mut self) -> usize {
        match self.byte() {
            LONG => self.number(LONG_WIDTH) as usize,
            byte => usize::from(byte) % SHORT_LENGTHS,
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
#[inline]
pub(super) fn write_number(out: &mut Vec<u8>, value: i128, width: usize) {
    out.extend_from_slice(&value.to_le_bytes()[..width]);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
#[inline]
pub(super) fn write_count(out: &mut Vec<u8>, count: usize) {
    if count < LONG.into() {
        out.push(count as u8);
    } else {
        out.push(LONG);
        write_number(out, count as i128, LONG_WIDTH);
    }
}

/// Writes `count` in place of the one byte at `at`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
#[inline]
pub(super) fn overwrite_count(out: &mut Vec<u8>, at: usize, count: usize) {
    if count < LONG.into() {
        out[at] = count as u8;
        return;
    }
    let end = out.len();
    out.extend_from_slice(&[0; LONG_WIDTH]);
    out.copy_within(at + 1..end, at + 1 + LONG_WIDTH);
    out[at] = LONG;
    out[at + 1..][..LONG_WIDTH].copy_from_slice(&count.to_le_bytes()[..LONG_WIDTH]);
}

/// How many bytes `count` takes.
pub(super) fn count_size(count: usize) -> usize {
    if count < LONG.into() { 1 } else { 1 + LONG_WIDTH }
}

/// How many bytes the length of a list or a string takes in format 1.
pub(super) fn length_size(length: usize) -> usize {
    if length < SHORT_LENGTHS { 1 } else { 1 + LONG_WIDTH }
}
