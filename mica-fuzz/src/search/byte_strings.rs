//! Texts and lists of bytes, which the search treats alike: as bytes.

use std::ops::Range;

use crate::model::{Data, Form, Method, Shape, Table, text_from};
use crate::program::Script;
use crate::program::edit;

/// Whether the values of `form` are texts or lists of bytes.
pub fn holds_byte_string(form: &Form) -> bool {
    match form {
        Form::List { item, .. } => matches!(item.form, Form::Int(int) if int.bytes == 1),
        form => matches!(form, Form::Text(_)),
    }
}

/// Whether `data` is a text, or a list of literal bytes.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn is_byte_string(form: &Form, data: &Data) -> bool {
    match data {
        Data::Text(_) => true,
        Data::List(items) => holds_byte_string(form) && items.iter().all(|item| matches!(item, Data::Int(_))),
        _ => false,
    }
}

/// Whether an argument of `method` may hold a text or a list of bytes.
pub fn takes_byte_string(method: &Method) -> bool {
    /// A type of the user's may contain itself.
    const DEEPEST: usize = 6;
    fn holds(shape: &Shape, depth: usize) -> bool {
        let inner = if let Form::Named(named) = &shape.form { vec![named.get()] } else { shape.children() };
        holds_byte_string(&shape.form)
            || (depth < DEEPEST && inner.into_iter().any(|part| holds(part, depth + 1)))
    }
    method.shapes().take(method.input_count).any(|shape| holds(shape, 0))
}

/// The bytes of a byte string.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn to_bytes(data: &Data) -> Vec<u8> {
    match data {
        Data::Text(text) => text.clone().into_bytes(),
        list => list.items().iter().map(|item| item.int() as u8).collect(),
    }
}

/// The byte string of `shape` that is nearest to `bytes`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn from_bytes(shape: &Shape, bytes: &[u8]) -> Data {
    match shape.resolved() {
        Form::Text(chars) => Data::Text(text_from(bytes, *chars)),
        Form::List { item, min, max } => {
            let Form::Int(int) = item.form else { return shape.simplest() };
            let padded = (0..bytes.len().clamp(*min, *max)).map(|at| bytes.get(at).copied().unwrap_or(0));
            Data::List(padded.map(|byte| Data::Int(int.wrap(byte.into()))).collect())
        }
        _ => shape.simplest(),
    }
}

/// Cuts `excess` bytes off the longest byte string of `script`, if that is at least twice as long. Returns whether it
/// did.
pub fn shorten_longest(table: &Table, script: &mut Script, excess: usize) -> bool {
    let length = |form: &Form, data: &Data| match (form, data) {
        (_, Data::Text(text)) => text.len(),
        (Form::List { min: 0, .. }, _) if is_byte_string(form, data) => data.items().len(),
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
            Data::List(items) => items.truncate(longest - excess),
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
