//! Texts and lists of bytes, which the search treats alike: as bytes.

use std::ops::Range;

use crate::model::{Data, Form, Method, Shape, Table};
use crate::program::Script;
use crate::program::edit;

/// Whether `data` is a text, or a list of literal bytes.
#[inline(always)]
pub fn is_byte_string(_: &Form, data: &Data) -> bool {
    data.byte_string().is_some()
}

/// Whether an argument of `method` may hold a text or a list of bytes.
pub fn takes_byte_string(method: &Method) -> bool {
    /// A type of the user's may contain itself.
    const DEEPEST: usize = 6;
    fn holds(shape: &Shape, depth: usize) -> bool {
        let inner = if let Form::Named(named) = &shape.form { vec![named.get()] } else { shape.children() };
        shape.form.is_byte_string()
            || (depth < DEEPEST && inner.into_iter().any(|part| holds(part, depth + 1)))
    }
    method.shapes().take(method.input_count).any(|shape| holds(shape, 0))
}

/// The bytes of a byte string.
#[inline(always)]
pub fn to_bytes(data: &Data) -> Vec<u8> {
    data.byte_string().unwrap_or_default().to_vec()
}

/// The byte string of `shape` that is nearest to `bytes`.
#[inline(always)]
pub fn from_bytes(shape: &Shape, bytes: &[u8]) -> Data {
    shape.value_for_bytes(bytes)
}

/// Cuts `excess` bytes off the longest byte string of `script`, if that is at least twice as long. Returns whether it
/// did.
pub fn shorten_longest(table: &Table, script: &mut Script, excess: usize) -> bool {
    let length = |form: &Form, data: &Data| match (form, data) {
        (_, Data::Text(text)) => text.len(),
        (Form::List { min: 0, .. }, Data::Bytes(bytes)) => bytes.len(),
        _ => 0,
    };
    let mut longest = 0;
    edit::for_each_value(table, &mut script.steps, |shape, data| {
        longest = longest.max(length(shape.resolved(), data))
    });
    if longest < 2 * excess {
        return false;
    }
    edit::for_each_value(table, &mut script.steps, |shape, data| {
        if length(shape.resolved(), data) != longest {
            return;
        }
        match data {
            Data::Text(text) => {
                text.truncate((0..=longest - excess).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0))
            }
            Data::Bytes(bytes) => bytes.truncate(longest - excess),
            _ => {}
        }
    });
    true
}

/// Each longest run of bytes that pass `test`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn runs(input: &[u8], test: fn(&u8) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, byte) in input.iter().enumerate() {
        if !test(byte) {
            continue;
        }
        match runs.last_mut() {
            Some(last) if last.end == at => last.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}
