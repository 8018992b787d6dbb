//! Brings a value within the ranges of its shape, and within the limits.
//!
//! The rules are the decoder's, so a clamped value can be stored and read back unchanged.

use super::{Data, Form, Nesting, NodeBudget, Shape, Var, bytes_from, text_from};

/// See [`Shape::clamp`].
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn clamp(shape: &Shape, data: &Data) -> Data {
    let data = if has_form(shape, data) { Some(data) } else { None };
    Clamper { budget: NodeBudget::FULL }.value(shape, data, Nesting::default())
}

struct Clamper {
    budget: NodeBudget,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Clamper {
    /// Clamps `data`. Missing data counts as zero, as missing bytes do in a stored input.
    fn value(&mut self, shape: &Shape, data: Option<&Data>, outer: Nesting) -> Data {
        let nesting = outer.enter(shape);
        let items = data.map(Data::items).unwrap_or_default();
        let number = match data {
            Some(Data::Int(number)) => *number,
            _ => 0,
        };
        match (&shape.form, data) {
            (Form::Named(named), _) => self.value(named.get(), data, nesting),
            (form, Some(Data::Stride(stride))) if !nesting.literal_only => {
                Data::Stride(Box::new(stride.reduced(form)))
            }
            (_, Some(Data::Earlier(earlier))) if !nesting.literal_only => Data::Earlier(*earlier),
            (_, Some(Data::EarlierText(earlier))) if !nesting.literal_only => {
                Data::EarlierText(earlier.clone())
            }
            (Form::Int(int), _) => Data::Int(int.wrap(int.cast(number))),
            (Form::Bool, _) => Data::Int(number & 1),
            (Form::Char(chars), _) => Data::Int(u32::from(chars.wrap(number as u32)).into()),
            (Form::Float(float), _) => Data::Int(float.bits(float.value(number))),
            (Form::Text(chars), Some(Data::Text(text))) => Data::Text(text_from(text.as_bytes(), *chars)),
            (Form::Text(_), _) => Data::Text(String::new()),
            (Form::Operand(_), Some(Data::Var(var))) => Data::Var(*var),
            (Form::Operand(_), Some(Data::Element(element))) => Data::Element(*element),
            (Form::Operand(_), _) => Data::Var(Var::default()),
            (Form::List { item, min, max }, Some(Data::Bytes(bytes))) => {
                let length = self.budget.take_items(bytes.len(), item, *min, *max, nesting);
                Data::Bytes(bytes_from(bytes, length, item))
            }
            (Form::List { item, min, max }, _) => {
                let length = self.budget.take_items(items.len(), item, *min, *max, nesting);
                let mut list = Data::List(
                    (0..length).map(|index| self.value(item, items.get(index), nesting)).collect(),
                );
                list.pack(&shape.form);
                list
            }
            (Form::Record { fields, .. }, _) => Data::List(self.fields(fields, items, nesting)),
            (Form::Choice(choice), _) => {
                let wanted = data.map(Data::variant);
                let variant = self.budget.take_variant(wanted, choice, nesting);
                let items = if wanted == Some(variant) { items } else { &[] };
                Data::Variant(variant, self.fields(&choice.variants[variant].fields, items, nesting))
            }
        }
    }

    fn fields(&mut self, shapes: &[Shape], items: &[Data], nesting: Nesting) -> Vec<Data> {
        shapes.iter().enumerate().map(|(index, shape)| self.value(shape, items.get(index), nesting)).collect()
    }
}

/// Whether `data` has the structure of `shape`, whatever its numbers, characters and lengths are.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn has_form(shape: &Shape, data: &Data) -> bool {
    let matches_at_top = match (shape.resolved(), data) {
        (Form::Int(_) | Form::Bool | Form::Char(_) | Form::Float(_), Data::Int(_))
        | (Form::Int(_), Data::Earlier(_))
        | (Form::Text(_), Data::Text(_))
        | (Form::Operand(_), Data::Var(_) | Data::Element(_))
        | (Form::List { .. }, Data::List(_)) => true,
        (form, Data::Bytes(_)) => form.byte_item().is_some(),
        (form, Data::EarlierText(_)) => form.is_byte_string(),
        (_, Data::Stride(_)) => shape.allows_stride(),
        (Form::Record { fields, .. }, Data::List(items)) => fields.len() == items.len(),
        (Form::Choice(choice), Data::Variant(index, items)) => {
            choice.variants.get(*index).is_some_and(|variant| variant.fields.len() == items.len())
        }
        _ => false,
    };
    matches_at_top
        && data.items().iter().enumerate().all(|(index, item)| has_form(shape.child(data, index), item))
}
