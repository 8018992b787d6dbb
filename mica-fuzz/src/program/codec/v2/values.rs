//! Reads one argument.

use super::blocks::read_element;
use super::fields::Field;
use super::tags::{NOTES, of_property, value as tags, varying};
use crate::model::{
    AbstractType, Choice, Data, Earlier, EarlierText, Form, Nesting, NodeBudget, PropertyParts, Shape,
    Splice, Stride, Var, bytes_from, limits, text_from,
};
use crate::program::codec::bytes::ByteReader;

/// Reads arguments, and brings each within its shape and the limits.
pub(crate) struct ValueReader<'a> {
    bytes: ByteReader<'a>,
    pub(super) budget: NodeBudget,
    /// Whether a value had to be brought into range, or cut to a limit.
    pub(super) adjusted: bool,
    /// The first tag that this release does not know for the shape that it stood before.
    pub(super) unknown_tag: Option<u8>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> ValueReader<'a> {
    #[cfg(test)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::with_budget(bytes, NodeBudget::FULL)
    }

    /// A reader for one step of a script, whose earlier steps have left `budget`.
    pub(super) fn with_budget(bytes: &'a [u8], budget: NodeBudget) -> Self {
        Self { bytes: ByteReader::new(bytes), budget, adjusted: false, unknown_tag: None }
    }

    /// Reads the next arguments from `bytes`.
    pub(super) fn go_on_with(&mut self, bytes: &'a [u8]) {
        self.bytes = ByteReader::new(bytes);
    }

    pub fn argument(&mut self, shape: &Shape) -> Data {
        self.value(shape, Nesting::default())
    }

    fn value(&mut self, shape: &Shape, outer: Nesting) -> Data {
        if let Some(parts) = shape.property_parts() {
            return self.value_with_property(&parts, outer);
        }
        let nesting = outer.enter(shape);
        let form = &shape.form;
        if let Form::Named(named) = form {
            return self.value(named.get(), nesting);
        }
        let may_be_computed = !nesting.literal_only;
        match (self.bytes.byte(), form) {
            (tags::PLAIN, _) => self.plain(form, nesting),
            (tags::BYTES, Form::List { item, min, max }) if form.byte_item().is_some() => {
                let count = self.bytes.count();
                let read = self.bytes.take(count);
                let length = self.budget.take_items(count, item, *min, *max, nesting);
                let bytes = bytes_from(read, length, item);
                self.adjust(read, &bytes);
                Data::Bytes(bytes)
            }
            (tags::STRIDE, Form::Int(_) | Form::Float(_) | Form::Text(_)) if may_be_computed => {
                self.stride(shape)
            }
            (tags::VARYING, Form::Float(_)) if may_be_computed => self.float_within_range(shape),
            (tags::EARLIER_NUMBER, Form::Int(_)) if may_be_computed => {
                let step = self.two_bytes();
                let pick = self.two_bytes() as i16;
                Data::Earlier(Earlier { step, pick, offset: self.bytes.byte() as i8 })
            }
            (tags::EARLIER_TEXT, _) if may_be_computed && form.is_byte_string() => self.earlier_text(),
            (tags::ELEMENT, Form::Operand(operand)) if operand.kind != AbstractType::SELF => {
                Data::Element(read_element(&mut self.bytes))
            }
            (unknown, _) => {
                self.unknown_tag.get_or_insert(unknown);
                self.plain(form, nesting)
            }
        }
    }

    fn value_with_property(&mut self, parts: &PropertyParts<'_>, nesting: Nesting) -> Data {
        let content = self.property_content(of_property(parts.property));
        let value = self.value(parts.value, nesting);
        let Some(content) = content else { return value.with_property(Vec::new()) };
        let after_value = std::mem::replace(&mut self.bytes, content);
        let list = self.value(parts.list, nesting);
        self.bytes = after_value;
        Data::List(vec![value, list])
    }

    /// Reads the properties of the next value, if it has any, and returns the content of the one with this tag.
    fn property_content(&mut self, tag: u8) -> Option<ByteReader<'a>> {
        if self.bytes.rest().first() != Some(&tags::WITH_PROPERTIES) {
            return None;
        }
        self.bytes.byte();
        let mut content = None;
        while let Some(field) = Field::read(&mut self.bytes) {
            if field.tag == tag {
                content = Some(field.content);
            } else if !NOTES.contains(&field.tag) {
                self.unknown_tag.get_or_insert(field.tag);
            }
        }
        content
    }

    fn plain(&mut self, form: &Form, nesting: Nesting) -> Data {
        match form {
            Form::Int(int) => {
                let read = int.cast(self.bytes.number(form.width()));
                Data::Int(self.adjust(read, int.wrap(read)))
            }
            Form::Float(float) => {
                let read = self.bytes.number(form.width());
                Data::Int(self.adjust(read, float.bits(float.value(read))))
            }
            Form::Bool => Data::Int(self.bytes.number(form.width()) & 1),
            Form::Char(chars) => {
                let read = self.bytes.number(form.width()) as u32;
                Data::Int(self.adjust(read, chars.wrap(read).into()).into())
            }
            Form::Text(chars) => {
                let count = self.bytes.count();
                let read = self.bytes.take(count);
                let text = text_from(read, *chars);
                self.adjust(read, text.as_bytes());
                Data::Text(text)
            }
            Form::Operand(_) => {
                let step = self.two_bytes();
                Data::Var(Var { step, slot: self.bytes.byte() })
            }
            Form::List { item, min, max } => {
                let read = self.bytes.count();
                let allowed = self.budget.take_items(read, item, *min, *max, nesting);
                let length = self.adjust(read, allowed);
                let mut list = Data::List((0..length).map(|_| self.value(item, nesting)).collect());
                list.pack(form);
                list
            }
            Form::Record { fields, .. } => Data::List(self.fields(fields, nesting)),
            Form::Choice(choice) => self.variant(choice, nesting),
            Form::Named(_) => unreachable!("a bug in Mica: a type of the user's has no tag of its own"),
        }
    }

    fn stride(&mut self, shape: &Shape) -> Data {
        if shape.form.grid().is_some() {
            // This stride counts in whole numbers, and the float has been given a `range` since.
            self.adjusted = true;
            let start = self.bytes.number(size_of::<i32>());
            self.bytes.take(size_of::<i32>());
            return shape.value_nearest_to(start);
        }
        let width = Stride::counter(&shape.form).bytes.into();
        let start = self.bytes.number(width);
        let step = self.bytes.number(width);
        let stride = Stride { start, step }.reduced(&shape.form);
        if shape.allows_stride() {
            return Data::Stride(Box::new(stride));
        }
        // The argument has been given a `range` since.
        self.adjusted = true;
        shape.clamp(&shape.value_for_number(stride.start))
    }

    fn float_within_range(&mut self, shape: &Shape) -> Data {
        let mut stride = None;
        while let Some(mut field) = Field::read(&mut self.bytes) {
            if field.tag == varying::WITHIN_RANGE {
                let start = field.content.number(size_of::<u16>());
                let step = field.content.number(size_of::<u16>());
                stride = Some(Stride { start, step }.reduced(&shape.form));
            } else if !NOTES.contains(&field.tag) {
                self.unknown_tag.get_or_insert(tags::VARYING);
            }
        }
        match stride {
            Some(stride) if shape.form.grid().is_some() => Data::Stride(Box::new(stride)),
            // The float has lost its `range` since.
            _ => {
                self.adjusted = true;
                shape.simplest()
            }
        }
    }

    fn earlier_text(&mut self) -> Data {
        let step = self.two_bytes();
        let pick = self.two_bytes() as i16;
        let at = self.two_bytes() as i16;
        let removed = self.two_bytes();
        let count = self.bytes.count();
        let read = self.bytes.take(count);
        let inserted = self.adjust(read, &read[..read.len().min(limits::LENGTH)]).to_vec();
        Data::EarlierText(Box::new(EarlierText { step, pick, edit: Splice { at, removed, inserted } }))
    }

    fn variant(&mut self, choice: &Choice, nesting: Nesting) -> Data {
        // Past the end of the input every count reads as zero, and variant zero may contain itself.
        let has_ended = self.bytes.rest().is_empty();
        let read = self.bytes.count();
        let wanted = if has_ended { None } else { Some(read % choice.variants.len()) };
        let allowed = self.budget.take_variant(wanted, choice, nesting);
        let variant = self.adjust(read, allowed);
        Data::Variant(variant, self.fields(&choice.variants[variant].fields, nesting))
    }

    fn fields(&mut self, shapes: &[Shape], nesting: Nesting) -> Vec<Data> {
        shapes.iter().map(|shape| self.value(shape, nesting)).collect()
    }

    fn two_bytes(&mut self) -> u16 {
        self.bytes.number(size_of::<u16>()) as u16
    }

    /// Returns `allowed`, and records whether that differs from what was read.
    fn adjust<T: PartialEq>(&mut self, read: T, allowed: T) -> T {
        self.adjusted |= read != allowed;
        allowed
    }
}
