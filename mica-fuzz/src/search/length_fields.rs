//! Keeps the length fields of a binary format right when a buffer grows or shrinks.
//!
//! In nested records, a new byte in the innermost one needs a new length in each record around it, and no single
//! edit gets that far. The entries of the corpus are trimmed, so those records end where the buffer does. A field
//! that holds the number of bytes after it is therefore taken for a length.

/// A length field is looked for in this many bytes from the start of a buffer.
const LONGEST_SCANNED: usize = 512;
/// The widths of a length field, in bytes. The widest that fits is the likeliest.
const WIDTHS: [usize; 3] = [4, 2, 1];

/// An integer in a buffer.
#[derive(Clone, Copy)]
struct Field {
    start: usize,
    width: usize,
    is_big_endian: bool,
}

impl Field {
    /// The position of the byte that has this `significance`, where 0 is the lowest.
    #[inline(always)]
    fn position(self, significance: usize) -> usize {
        self.start + if self.is_big_endian { self.width - 1 - significance } else { significance }
    }

    #[inline(always)]
    fn read(self, bytes: &[u8]) -> usize {
        let mut value = 0;
        for significance in 0..self.width {
            value |= usize::from(bytes[self.position(significance)]) << (8 * significance);
        }
        value
    }

    #[inline(always)]
    fn write(self, bytes: &mut [u8], value: usize) {
        for significance in 0..self.width {
            bytes[self.position(significance)] = (value >> (8 * significance)) as u8;
        }
    }
}

/// Whether `bytes` seem to hold a length field.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn has_any(bytes: &[u8]) -> bool {
    let end = bytes.len().min(LONGEST_SCANNED);
    (0..end).any(|start| length_field_at(bytes, start, end).is_some())
}

/// Adjusts each length field that comes before the first change from `old` to `new`. Returns whether there was any.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn adjust(old: &[u8], new: &mut [u8]) -> bool {
    if old.len() == new.len() {
        return false;
    }
    let mut unchanged = 0;
    while unchanged < old.len().min(new.len()).min(LONGEST_SCANNED) && old[unchanged] == new[unchanged] {
        unchanged += 1;
    }
    let mut has_adjusted = false;
    let mut start = 0;
    while start < unchanged {
        let Some(field) = length_field_at(old, start, unchanged) else {
            start += 1;
            continue;
        };
        field.write(new, (field.read(old) + new.len()).saturating_sub(old.len()));
        has_adjusted = true;
        start += field.width;
    }
    has_adjusted
}

/// The field at `start` that ends by `end`, and counts the bytes after it. A wide one may count itself too.
#[inline(always)]
fn length_field_at(bytes: &[u8], start: usize, end: usize) -> Option<Field> {
    for width in WIDTHS {
        if start + width > end {
            continue;
        }
        for is_big_endian in [true, false] {
            let field = Field { start, width, is_big_endian };
            let value = field.read(bytes);
            let rest = bytes.len() - start;
            if value == rest - width || (value == rest && width > 1) {
                return Some(field);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn adjusted(old: &[u8], new: &[u8]) -> Option<Vec<u8>> {
        let mut new = new.to_vec();
        if adjust(old, &mut new) { Some(new) } else { None }
    }

    #[test]
    fn every_record_around_the_change_gets_its_new_length() {
        let old = *b"A\x00\x08B\x05\x00C\x03xyz";
        let longer = [&old[..], b"!!"].concat();
        assert_eq!(adjusted(&old, &longer).unwrap(), b"A\x00\x0aB\x07\x00C\x05xyz!!");
        assert_eq!(adjusted(&old, &old[..old.len() - 1]).unwrap(), b"A\x00\x07B\x04\x00C\x02xy");
    }

    #[test]
    fn a_field_may_count_itself_and_carries_into_its_next_byte() {
        let old = b"\x00\x00\x00\x08moov";
        let longer = [&old[..], &[7; 250]].concat();
        assert_eq!(adjusted(old, &longer).unwrap()[..8], *b"\x00\x00\x01\x02moov");
    }

    #[test]
    fn a_field_after_the_change_stays_as_it_is() {
        assert_eq!(adjusted(b"ab\x02cd", b"aXb\x02cd"), None);
    }
}
