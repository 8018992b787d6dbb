//! A literal in a script, as the code under test sees it: a number, some bytes, or the length of a list.

use super::sketch::{key_of, mix};
use crate::model::{Data, Form, Shape};
use crate::search::byte_strings::{from_bytes, is_byte_string, to_bytes};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Literal {
    /// An integer, a `char` or the bits of a float, which has this many bytes.
    Number {
        value: i128,
        bytes: u8,
    },
    Bytes {
        bytes: Vec<u8>,
        is_text: bool,
    },
    /// The length of a list of anything but bytes.
    Length(usize),
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Literal {
    pub fn of(form: &Form, data: &Data) -> Option<Self> {
        Some(match (form, data) {
            (Form::Int(int), &Data::Int(value)) => Self::Number { value, bytes: int.bytes },
            (Form::Char(_), &Data::Int(value)) => Self::Number { value, bytes: 4 },
            (Form::Float(float), &Data::Int(value)) => {
                Self::Number { value, bytes: if float.single { 4 } else { 8 } }
            }
            _ if is_byte_string(form, data) => {
                Self::Bytes { bytes: to_bytes(data), is_text: matches!(data, Data::Text(_)) }
            }
            (Form::List { min, max, .. }, Data::List(items)) if min != max => Self::Length(items.len()),
            _ => return None,
        })
    }

    /// The value of `shape` that is nearest to this literal. `old` is the value that it replaces.
    pub fn to_data(&self, shape: &Shape, old: &Data) -> Data {
        match (self, shape.resolved()) {
            (Self::Number { value, .. }, Form::Int(int)) => Data::Int(int.wrap(*value)),
            (Self::Number { value, .. }, Form::Char(chars)) => {
                Data::Int(u32::from(chars.wrap(*value as u32)).into())
            }
            (Self::Number { value, .. }, Form::Float(float)) => Data::Int(float.bits(float.value(*value))),
            (Self::Bytes { bytes, .. }, _) => from_bytes(shape, bytes),
            (Self::Length(length), Form::List { item, min, max }) => {
                let mut items = old.items().to_vec();
                items.resize((*length).clamp(*min, *max), item.simplest());
                let mut list = Data::List(items);
                list.pack(shape.resolved());
                list
            }
            _ => old.clone(),
        }
    }

    /// It is the same for equal literals.
    pub fn key(&self) -> u64 {
        match self {
            Self::Number { value, .. } => mix(*value as u64, (*value >> 64) as u64),
            Self::Bytes { bytes, .. } => key_of(bytes),
            Self::Length(length) => *length as u64,
        }
    }
}
