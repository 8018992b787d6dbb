//! A field is a tag, a size and that many bytes, so a reader can pass over one that it does not know.

use super::tags;
use crate::program::codec::bytes::{ByteReader, overwrite_count};

pub(super) struct Field<'a> {
    pub tag: u8,
    pub content: ByteReader<'a>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> Field<'a> {
    /// The next field, unless the list has ended.
    pub fn read(reader: &mut ByteReader<'a>) -> Option<Self> {
        let tag = reader.byte();
        if tag == tags::END {
            return None;
        }
        let size = reader.count();
        Some(Self { tag, content: ByteReader::new(reader.take(size)) })
    }
}

/// A field whose content is being written.
pub(super) struct OpenField {
    /// Where its size goes.
    size_at: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl OpenField {
    #[inline]
    pub fn begin(out: &mut Vec<u8>, tag: u8) -> Self {
        out.extend_from_slice(&[tag, 0]);
        Self { size_at: out.len() - 1 }
    }

    /// Ends the field. Its content is all that has been written since it began.
    #[inline]
    pub fn end(self, out: &mut Vec<u8>) {
        let size = out.len() - self.size_at - 1;
        overwrite_count(out, self.size_at, size);
    }
}

/// Writes a field with no content.
#[inline(always)]
pub(super) fn write_flag(out: &mut Vec<u8>, tag: u8) {
    out.extend_from_slice(&[tag, 0]);
}
