//! How many bytes a script took in format 1. An input of that format ends where it could not be written back.

use std::collections::BTreeSet;

use crate::model::{Data, Form, Meaning, Shape, Stride, Table, limits};
use crate::program::codec::bytes::{count_size, length_size};
use crate::program::script::Script;

/// The magic bytes, the version, the checksum, the flags and the number of steps.
const HEADER_BYTES: usize = 13;
/// The hashes of a method's name and of its shapes.
const IDENTITY_BYTES: usize = 6;
const FLAG_BYTES: usize = 1;
const MARKER_BYTES: usize = 1;
const OPERAND_BYTES: usize = 3;
const EARLIER_BYTES: usize = 5;

/// How many steps of `script` fit in an input of format 1.
pub(in crate::program::codec) fn steps_that_fit(table: &Table, script: &Script) -> usize {
    let mut size = HEADER_BYTES + table.info.name.len();
    let mut named_methods = BTreeSet::new();
    for (position, step) in script.steps.iter().enumerate() {
        let method = &table.methods[step.method];
        let mut payload = FLAG_BYTES;
        if step.iterations > 1 {
            payload += count_size(step.iterations as usize);
        }
        for (param, arg) in
            method.info.params.iter().zip(&step.args).filter(|(param, _)| param.is_stored_in_line())
        {
            param.shape.visit(arg, &mut |shape, data| payload += value_size(shape, data));
        }
        size += IDENTITY_BYTES + count_size(payload) + payload;
        if named_methods.insert(step.method) {
            size += " ".len() + method.info.name.len();
        }
        if size > limits::V1_INPUT_BYTES {
            return position;
        }
    }
    script.steps.len()
}

/// The bytes of `data`, without those of the parts that a visit goes on to.
fn value_size(shape: &Shape, data: &Data) -> usize {
    if shape.meaning == Meaning::PropertyList {
        return 0;
    }
    let form = shape.resolved();
    let has_length = matches!(form, Form::List { min, max, .. } if min != max);
    let length = if has_length { length_size(data.item_count()) } else { 0 };
    match data {
        Data::Int(_) if matches!(form, Form::Bool | Form::Char(_)) => form.width(),
        Data::Int(_) => MARKER_BYTES + form.width(),
        Data::Text(text) => MARKER_BYTES + length_size(text.len()) + text.len(),
        Data::Bytes(bytes) => length + (MARKER_BYTES + size_of::<u8>()) * bytes.len(),
        Data::List(_) => length,
        Data::Variant(variant, _) => count_size(*variant),
        Data::Var(_) => OPERAND_BYTES,
        Data::Stride(_) => MARKER_BYTES + 2 * usize::from(Stride::counter(form).bytes),
        Data::Earlier(_) => MARKER_BYTES + EARLIER_BYTES,
        Data::Element(_) => unreachable!("a bug in Mica: format 1 has no list of handles"),
        Data::EarlierText(_) => unreachable!("a bug in Mica: format 1 takes no text from a result"),
    }
}
