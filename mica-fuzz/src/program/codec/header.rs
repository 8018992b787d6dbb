//! The first bytes of an input, which every format shares: the magic bytes, the version and a checksum.

use std::ops::Range;

use crate::model::hash::Fnv;
use crate::model::limits;

/// The zero byte makes git treat the file as binary, and so leave its line ends alone.
const MAGIC: &[u8] = b"\0mica";
/// Where the checksum sits. It covers all that follows it.
const CHECKSUM: Range<usize> = 6..10;

/// The version that this release writes, and the newest that it reads.
pub(super) const NEWEST_VERSION: u8 = 2;

/// The format of an input, which the byte after [`MAGIC`] gives.
#[derive(Clone, Copy)]
pub(super) enum Format {
    /// The input does not start with [`MAGIC`].
    Headerless,
    V1,
    V2,
    /// A later release wrote the input, in this version.
    Newer(u8),
    /// The version is zero or missing.
    Invalid,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes.strip_prefix(MAGIC) {
            None => Self::Headerless,
            Some([] | [0, ..]) => Self::Invalid,
            Some([1, ..]) => Self::V1,
            Some([2, ..]) => Self::V2,
            Some([version, ..]) => Self::Newer(*version),
        }
    }

    /// The most bytes in an input of this format.
    pub fn most_bytes(self) -> usize {
        match self {
            Self::Headerless | Self::V1 | Self::Invalid => limits::V1_INPUT_BYTES,
            Self::V2 | Self::Newer(_) => limits::INPUT_BYTES,
        }
    }
}

/// Writes the header of the newest format, with zeros in place of the checksum.
#[inline(always)]
pub(super) fn write(out: &mut Vec<u8>) {
    out.extend_from_slice(MAGIC);
    out.extend_from_slice(&[NEWEST_VERSION, 0, 0, 0, 0]);
}

/// Gives a whole input its checksum.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn seal(input: &mut [u8]) {
    let checksum = checksum(body(input));
    input[CHECKSUM].copy_from_slice(&checksum);
}

/// What follows the header.
#[inline(always)]
pub(super) fn body(input: &[u8]) -> &[u8] {
    input.get(CHECKSUM.end..).unwrap_or_default()
}

/// Whether the input has a checksum, and it is right.
pub(super) fn is_intact(input: &[u8]) -> bool {
    input.get(CHECKSUM).is_some_and(|stored| stored == checksum(body(input)))
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut hash = Fnv::new();
    let (words, rest) = bytes.as_chunks();
    for &word in words {
        hash.add_word(u64::from_le_bytes(word));
    }
    for &byte in rest {
        hash.add_word(byte.into());
    }
    hash.finish().to_le_bytes()
}
