//! Bytes that are mostly printable are written as a byte string, of the type that each place needs.

use std::collections::VecDeque;
use std::io::Read;

#[mica_fuzz::signature]
trait Wire {
    fn slice(bytes: &[u8]) -> Option<u8>;
    fn quoted(bytes: &[u8]) -> Option<u8>;
    fn binary(bytes: &[u8]) -> Option<u8>;
    fn vector(bytes: Vec<u8>) -> Option<u8>;
    fn array(bytes: [u8; 2]) -> Option<u8>;
    fn borrowed_array(bytes: &[u8; 2]) -> Option<u8>;
    fn written_array(bytes: &mut [u8; 2]) -> Option<u8>;
    fn written_slice(bytes: &mut [u8]) -> Option<u8>;
    fn boxed(bytes: Box<[u8]>) -> Option<u8>;
    fn queue(bytes: VecDeque<u8>) -> Option<u8>;
    fn slices(lines: &[&[u8]]) -> Option<u8>;
    fn optional(bytes: Option<&[u8]>) -> Option<u8>;
    fn generic(bytes: impl AsRef<[u8]>) -> Option<u8>;
    fn iterator(bytes: impl Iterator<Item = u8>) -> Option<u8>;
    fn reader(bytes: impl Read) -> Option<u8>;
    fn wrapped(bytes: Vec<std::num::Wrapping<u8>>) -> Option<u8>;
}

/// The first byte. If `is_buggy`, it is lost when the bytes start with two lower-case letters, of which the least are `aa`.
fn first(bytes: &[u8], is_buggy: bool) -> Option<u8> {
    let is_word = matches!(bytes, [b'a'..=b'z', b'a'..=b'z', ..]);
    if is_buggy && is_word { None } else { bytes.first().copied() }
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Wire for Subject<BUGGY> {
    fn slice(bytes: &[u8]) -> Option<u8> {
        first(bytes, bug!(slice))
    }
    fn quoted(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied().filter(|&byte| !(bug!(quoted) && byte == b'"'))
    }
    fn binary(bytes: &[u8]) -> Option<u8> {
        bytes.first().copied().filter(|_| !(bug!(binary) && matches!(bytes, [200..=255, 200..=255, ..])))
    }
    fn vector(bytes: Vec<u8>) -> Option<u8> {
        first(&bytes, bug!(vector))
    }
    fn array(bytes: [u8; 2]) -> Option<u8> {
        first(&bytes, bug!(array))
    }
    fn borrowed_array(bytes: &[u8; 2]) -> Option<u8> {
        first(bytes, bug!(borrowed_array))
    }
    fn written_array(bytes: &mut [u8; 2]) -> Option<u8> {
        first(bytes, bug!(written_array))
    }
    fn written_slice(bytes: &mut [u8]) -> Option<u8> {
        first(bytes, bug!(written_slice))
    }
    fn boxed(bytes: Box<[u8]>) -> Option<u8> {
        first(&bytes, bug!(boxed))
    }
    fn queue(bytes: VecDeque<u8>) -> Option<u8> {
        first(&Vec::from(bytes), bug!(queue))
    }
    fn slices(lines: &[&[u8]]) -> Option<u8> {
        first(lines.first()?, bug!(slices) && lines.iter().any(|line| line.len() != lines[0].len()))
    }
    fn optional(bytes: Option<&[u8]>) -> Option<u8> {
        first(bytes?, bug!(optional))
    }
    fn generic(bytes: impl AsRef<[u8]>) -> Option<u8> {
        first(bytes.as_ref(), bug!(generic))
    }
    fn iterator(bytes: impl Iterator<Item = u8>) -> Option<u8> {
        first(&Vec::from_iter(bytes), bug!(iterator))
    }
    fn reader(mut bytes: impl Read) -> Option<u8> {
        let mut start = [0; 2];
        bytes.read_exact(&mut start).ok()?;
        first(&start, bug!(reader))
    }
    fn wrapped(bytes: Vec<std::num::Wrapping<u8>>) -> Option<u8> {
        first(&Vec::from_iter(bytes.iter().map(|byte| byte.0)), bug!(wrapped))
    }
}

prove! {
    mica_fuzz::harness!(WireExpr, Subject<false>, Subject<true>) => {
        slice: 1, quoted: 1, binary: 1, vector: 1, array: 1, borrowed_array: 1, written_array: 1, written_slice: 1,
        boxed: 1, queue: 1, slices: 1, optional: 1, generic: 1, iterator: 1, reader: 1, wrapped: 1
    }
}

#[test]
fn each_place_has_its_spelling() {
    for (bug, part) in [
        ("slice", r#"S::slice(b"aa")"#),
        ("quoted", r#"S::quoted(b"\"")"#),
        ("binary", "S::binary(&[200, 200])"),
        ("vector", r#"S::vector(b"aa".to_vec())"#),
        ("array", r#"S::array(*b"aa")"#),
        ("borrowed_array", r#"S::borrowed_array(b"aa")"#),
        ("written_array", r#"*b"aa""#),
        ("reader", r#"b"aa""#),
        ("wrapped", "Wrapping(97)"),
    ] {
        crate::proof::reports(caught(), bug, part);
    }
}
