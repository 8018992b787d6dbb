//! The hash of a shape, by which a stored input shows that an argument's type has changed.
//!
//! The bytes that go into the hash are part of the stored format. `docs/format.md` lists them.

use std::any::TypeId;

use super::{Form, Shape};
use crate::model::hash::Fnv;

/// Stands for the length of a list that is not an array.
const ANY_LENGTH: u8 = 0xff;

/// The hash of all that decides how values of these shapes are stored.
pub(crate) fn fingerprint<'a>(shapes: impl Iterator<Item = &'a Shape>) -> u16 {
    let mut hash = Fnv::new();
    for shape in shapes {
        add_shape(&mut hash, shape, &mut Vec::new());
    }
    hash.finish() as u16
}

/// `enclosing` lists the user's types that `shape` is inside, so that a recursive type ends.
fn add_shape(hash: &mut Fnv, shape: &Shape, enclosing: &mut Vec<TypeId>) {
    if let Some(parts) = shape.property_parts() {
        return add_shape(hash, parts.value, enclosing);
    }
    match &shape.form {
        Form::Int(int) => hash.add(&[b'i', int.bytes, int.signed.into()]),
        Form::Bool => hash.add(b"b"),
        Form::Char(_) => hash.add(b"c"),
        Form::Float(float) => hash.add(&[b'f', float.single.into()]),
        Form::Text(_) => hash.add(b"s"),
        Form::List { min, max, .. } if min == max => hash.add(&[b'l', *min as u8]),
        Form::List { .. } => hash.add(&[b'l', ANY_LENGTH]),
        Form::Record { fields, .. } => hash.add(&[b'r', fields.len() as u8]),
        Form::Choice(choice) => {
            for variant in &choice.variants {
                hash.add(variant.name.as_bytes());
            }
        }
        Form::Operand(_) => hash.add(b"o"),
        Form::Named(named) if enclosing.contains(&named.id) => hash.add(b"n"),
        Form::Named(named) => {
            enclosing.push(named.id);
            add_shape(hash, named.get(), enclosing);
            enclosing.pop();
        }
    }
    for child in shape.children() {
        add_shape(hash, child, enclosing);
    }
}
