//! Tells whether a literal that was drawn for one place can stand in another.

use super::{CharForm, Data, Form, Shape};

/// See [`Shape::admits`].
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn admits(shape: &Shape, data: &Data) -> bool {
    let form = shape.resolved();
    let allows = |chars: &CharForm, character: char| (chars.min..=chars.max).contains(&character);
    let fits_at_top = match (form, data) {
        (Form::Int(int), Data::Int(value)) => int.contains(*value),
        (Form::Bool, Data::Int(value)) => matches!(value, 0 | 1),
        (Form::Char(chars), Data::Int(code)) => u32::try_from(*code)
            .ok()
            .and_then(char::from_u32)
            .is_some_and(|character| allows(chars, character)),
        (Form::Float(float), Data::Int(bits)) => float.bits(float.value(*bits)) == *bits,
        (Form::Text(chars), Data::Text(text)) => text.chars().all(|character| allows(chars, character)),
        // A list of `u8` must be packed, and no other may be.
        (Form::List { min, max, .. }, Data::List(items)) => {
            form.byte_item().is_none() && (*min..=*max).contains(&items.len())
        }
        (Form::List { min, max, .. }, Data::Bytes(bytes)) => {
            let Some(int) = form.byte_item() else { return false };
            (*min..=*max).contains(&bytes.len()) && bytes.iter().all(|&byte| int.contains(byte.into()))
        }
        (Form::Record { fields, .. }, Data::List(items)) => fields.len() == items.len(),
        (Form::Choice(choice), Data::Variant(index, items)) => {
            choice.variants.get(*index).is_some_and(|variant| variant.fields.len() == items.len())
        }
        _ => false,
    };
    fits_at_top && data.items().iter().enumerate().all(|(index, item)| admits(shape.child(data, index), item))
}
