//! Lists of bytes, which are kept packed: as [`Data::Bytes`], and not as one [`Data::Int`] for each.
//!
//! In a well-typed script a list of `u8` is packed exactly if all its items are literals, so that equal programs are
//! equal. `Shape::visit_mut` packs what it can, and so `repair` does. Whatever builds an argument reads both forms.

use std::ops::Range;

use super::{Data, Form, IntForm, Shape, text_from};

/// The item that each byte stands for.
static ITEMS: [Data; 256] = {
    let mut items = [const { Data::Int(0) }; 256];
    let mut byte = 0;
    while byte < items.len() {
        if let Data::Int(value) = &mut items[byte] {
            *value = byte as i128;
        }
        byte += 1;
    }
    items
};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Form {
    /// The form of each item, if this is a list of `u8`.
    #[inline]
    pub(crate) fn byte_item(&self) -> Option<&IntForm> {
        let Self::List { item, .. } = self else { return None };
        match &item.form {
            Self::Int(int) if int.bytes == 1 && !int.signed => Some(int),
            _ => None,
        }
    }

    /// Whether its values are texts or lists of bytes.
    #[inline]
    pub(crate) fn is_byte_string(&self) -> bool {
        matches!(self, Self::Text(_)) || self.byte_item().is_some()
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Data {
    /// How many items or fields it has, packed or not.
    #[inline]
    pub(crate) fn item_count(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            _ => self.items().len(),
        }
    }

    /// The item or field at `index`, packed or not.
    #[inline]
    pub(crate) fn item(&self, index: usize) -> &Data {
        match self {
            Self::Bytes(bytes) => &ITEMS[usize::from(bytes[index])],
            _ => &self.items()[index],
        }
    }

    /// Its items or fields, packed or not.
    pub(crate) fn each_item(&self) -> impl ExactSizeIterator<Item = &Data> {
        (0..self.item_count()).map(|index| self.item(index))
    }

    /// The list of its items in `range`, packed if it is.
    pub(crate) fn sublist(&self, range: Range<usize>) -> Data {
        match self {
            Self::Bytes(bytes) => Self::Bytes(bytes[range].to_vec()),
            _ => Self::List(self.items()[range].to_vec()),
        }
    }

    /// Packs it, if `form` is a list of bytes and all its items are literals.
    #[inline]
    pub(crate) fn pack(&mut self, form: &Form) {
        let Self::List(items) = self else { return };
        if form.byte_item().is_none() {
            return;
        }
        let mut bytes = Vec::with_capacity(items.len());
        for item in items {
            let Self::Int(byte) = item else { return };
            bytes.push(*byte as u8);
        }
        *self = Self::Bytes(bytes);
    }

    /// Gives a packed list its items, so that they can be changed one by one.
    #[inline]
    pub(crate) fn unpack(&mut self) {
        if let Self::Bytes(_) = self {
            *self = Self::List(self.each_item().cloned().collect());
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Shape {
    /// The text or the list of bytes of this shape that is nearest to `bytes`.
    pub(crate) fn value_for_bytes(&self, bytes: &[u8]) -> Data {
        let form = self.resolved();
        match form {
            Form::Text(chars) => Data::Text(text_from(bytes, *chars)),
            Form::List { item, min, max } if form.byte_item().is_some() => {
                Data::Bytes(bytes_from(bytes, bytes.len().clamp(*min, *max), item))
            }
            _ => self.simplest(),
        }
    }
}

/// `bytes`, cut to `length` or filled up with zeros, and each wrapped into the range of `item`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn bytes_from(bytes: &[u8], length: usize, item: &Shape) -> Vec<u8> {
    let mut fitted = bytes[..length.min(bytes.len())].to_vec();
    fitted.resize(length, 0);
    if let Form::Int(int) = &item.form
        && (int.nonzero || int.span() < u8::MAX.into())
    {
        for byte in &mut fitted {
            *byte = int.wrap((*byte).into()) as u8;
        }
    }
    fitted
}

#[cfg(test)]
mod tests {
    use std::num::NonZero;

    use super::*;
    use crate::Value;
    use crate::model::Stride;

    #[test]
    fn only_a_list_of_literal_bytes_is_packed() {
        let packed = |shape: Shape, mut data: Data| {
            data.pack(&shape.form);
            data
        };
        let literals = Data::List(vec![Data::Int(1), Data::Int(255)]);
        assert_eq!(packed(Vec::<u8>::shape(), literals.clone()), Data::Bytes(vec![1, 255]));
        assert_eq!(packed(Vec::<u16>::shape(), literals.clone()), literals);
        assert_eq!(packed(<(u8, u8)>::shape(), literals.clone()), literals);
        let counting = Data::List(vec![Data::Int(1), Data::Stride(Box::new(Stride { start: 0, step: 1 }))]);
        assert_eq!(packed(Vec::<u8>::shape(), counting.clone()), counting);
    }

    #[test]
    fn any_list_of_bytes_is_built_from_the_packed_form() {
        let packed = Data::Bytes(vec![1, 255]);
        assert_eq!(Vec::<u8>::from_data(&packed), [1, 255]);
        assert_eq!(<[u8; 2]>::from_data(&packed), [1, 255]);
        assert_eq!(Vec::<Box<u8>>::from_data(&packed), [Box::new(1), Box::new(255)]);
    }

    #[test]
    fn bytes_are_fitted_to_the_length_and_the_range() {
        assert_eq!(<[u8; 2]>::shape().value_for_bytes(b"abc"), Data::Bytes(b"ab".into()));
        assert_eq!(<[NonZero<u8>; 3]>::shape().value_for_bytes(&[0, 9]), Data::Bytes(vec![1, 9, 1]));
    }
}
