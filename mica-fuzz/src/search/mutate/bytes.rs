//! Byte mutation: passes one literal through libFuzzer's own mutator, which knows the user's dictionary and what
//! the code under test has compared.

use super::Mutator;
use crate::model::{Data, Form, Shape, limits, text_from};
use crate::program::Script;
use crate::program::edit::{self, Leftover};
use crate::search::tuning::mutation::CHANGE_EQUAL_LITERALS;

/// libFuzzer's own mutator. Given a buffer and the length of what is in it, it returns the new length.
pub type ByteMutator<'a> = &'a mut dyn FnMut(&mut [u8], usize) -> usize;

/// A text or list may grow by this many bytes in one mutation.
const ROOM_TO_GROW: usize = 32;
/// A narrower number is widened to this many bytes, which is the narrowest comparison that libFuzzer records.
const NARROWEST: usize = 4;

/// Mutates the bytes of one literal. Returns false if it finds no literal.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn mutate_literal(mutator: &mut Mutator, script: &mut Script, byte_mutator: ByteMutator<'_>) -> bool {
    let Some(site) = mutator.choose_site(script, is_literal) else { return false };
    if let Some((shape, data)) = edit::at(mutator.table, script, site)
        && let Some(new) = mutated(shape, data, byte_mutator)
    {
        let old = std::mem::replace(data, new.clone());
        if mutator.rng.percent(CHANGE_EQUAL_LITERALS) {
            edit::replace_equal(mutator.table, script, shape.resolved(), &old, &new);
        }
        mutator.finish(script, Leftover::Nothing);
    }
    true
}

fn is_literal(form: &Form, data: &Data) -> bool {
    match data {
        Data::Int(_) => !matches!(form, Form::Bool),
        _ => is_byte_string(form, data),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn mutated(shape: &Shape, data: &Data, byte_mutator: ByteMutator<'_>) -> Option<Data> {
    Some(match (shape.resolved(), data) {
        (Form::Int(int), Data::Int(value)) => {
            let width = usize::from(int.bytes).max(NARROWEST);
            Data::Int(int.wrap(mutated_number(*value, width, byte_mutator)))
        }
        (Form::Char(chars), Data::Int(code)) => {
            let code = mutated_number(*code, size_of::<char>(), byte_mutator);
            Data::Int(u32::from(chars.wrap(code as u32)).into())
        }
        (Form::Float(float), Data::Int(bits)) => {
            let width = if float.single { size_of::<f32>() } else { size_of::<f64>() };
            Data::Int(float.bits(float.value(mutated_number(*bits, width, byte_mutator))))
        }
        (Form::Text(_), _) => from_bytes(shape, &mutated_bytes(to_bytes(data), limits::LENGTH, byte_mutator)),
        (Form::List { max, .. }, _) => from_bytes(shape, &mutated_bytes(to_bytes(data), *max, byte_mutator)),
        _ => return None,
    })
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn mutated_number(value: i128, width: usize, byte_mutator: ByteMutator<'_>) -> i128 {
    let mut bytes = value.to_le_bytes();
    byte_mutator(&mut bytes[..width], width);
    i128::from_le_bytes(bytes)
}

fn mutated_bytes(mut bytes: Vec<u8>, most: usize, byte_mutator: ByteMutator<'_>) -> Vec<u8> {
    let length = bytes.len();
    bytes.resize((length + ROOM_TO_GROW).min(most), 0);
    if !bytes.is_empty() {
        let new_length = byte_mutator(&mut bytes, length);
        bytes.truncate(new_length);
    }
    bytes
}

/// Whether `data` is a text, or a list of literal bytes.
pub fn is_byte_string(form: &Form, data: &Data) -> bool {
    match (form, data) {
        (Form::List { item, .. }, Data::List(items)) => {
            let holds_bytes = matches!(item.form, Form::Int(int) if int.bytes == 1);
            holds_bytes && items.iter().all(|item| matches!(item, Data::Int(_)))
        }
        _ => matches!(data, Data::Text(_)),
    }
}

/// The bytes of a byte string.
pub fn to_bytes(data: &Data) -> Vec<u8> {
    match data {
        Data::Text(text) => text.clone().into_bytes(),
        list => list.items().iter().map(|item| item.int() as u8).collect(),
    }
}

/// The byte string of `shape` that is nearest to `bytes`.
pub fn from_bytes(shape: &Shape, bytes: &[u8]) -> Data {
    match shape.resolved() {
        Form::Text(chars) => Data::Text(text_from(bytes, *chars)),
        Form::List { item, min, max } => {
            let mut bytes = bytes.to_vec();
            bytes.resize(bytes.len().clamp(*min, *max), 0);
            Data::List(bytes.into_iter().map(|byte| item.value_for_number(byte.into())).collect())
        }
        _ => shape.simplest(),
    }
}
