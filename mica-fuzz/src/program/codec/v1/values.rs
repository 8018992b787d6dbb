//! The bytes of one argument.

use std::ops::RangeInclusive;

use crate::model::{Choice, Data, Earlier, Form, Nesting, NodeBudget, Shape, Stride, Var, text_from};
use crate::program::codec::bytes::ByteReader;

// A marker byte stands before each number and string, and says what follows it. Any byte but these
// means that a literal does.

/// These markers are themselves a number, in their lowest bits. They give a
/// fuzzer that mutates bytes a cheap way to repeat a key.
const SMALL_NUMBER: RangeInclusive<u8> = 0x80..=0xbf;
const SMALL_NUMBER_BITS: u8 = 0b111;
const EARLIER: u8 = 0xfd;
const STRIDE: u8 = 0xfe;

/// Reads arguments, and brings each within its shape and the limits.
pub(in crate::program::codec) struct ValueReader<'a> {
    pub(in crate::program::codec) bytes: ByteReader<'a>,
    pub(super) budget: NodeBudget,
    /// Whether a value had to be brought into range, or cut to a limit.
    pub(super) adjusted: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> ValueReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::with_budget(bytes, NodeBudget::FULL)
    }

    /// A reader for one step of a script, whose earlier steps have left `budget`.
    pub(super) fn with_budget(bytes: &'a [u8], budget: NodeBudget) -> Self {
        Self { bytes: ByteReader::new(bytes), budget, adjusted: false }
    }

    pub fn argument(&mut self, shape: &Shape) -> Data {
        self.value(shape, Nesting::default())
    }

    fn value(&mut self, shape: &Shape, outer: Nesting) -> Data {
        if let Some(parts) = shape.property_parts() {
            return self.value(parts.value, outer).with_property(Vec::new());
        }
        let nesting = outer.enter(shape);
        if let Some(data) = self.marked_value(shape, nesting) {
            return data;
        }
        match &shape.form {
            Form::Int(int) => {
                let read = int.cast(self.bytes.number(int.bytes.into()));
                Data::Int(self.adjust(read, int.wrap(read)))
            }
            Form::Float(float) => {
                let read = self.bytes.number(float.bytes());
                Data::Int(self.adjust(read, float.bits(float.value(read))))
            }
            Form::Bool => Data::Int((self.bytes.byte() & 1).into()),
            Form::Char(chars) => {
                let read = self.bytes.number(size_of::<char>()) as u32;
                Data::Int(self.adjust(read, chars.wrap(read).into()).into())
            }
            Form::Text(chars) => {
                let length = self.bytes.length();
                let read = self.bytes.take(length);
                let text = text_from(read, *chars);
                self.adjust(read, text.as_bytes());
                Data::Text(text)
            }
            Form::Operand(_) => {
                let step = self.bytes.number(size_of::<u16>()) as u16;
                Data::Var(Var { step, slot: self.bytes.byte() })
            }
            Form::List { item, min, max } => {
                let mut list = self.list(item, *min, *max, nesting);
                list.pack(&shape.form);
                list
            }
            Form::Record { fields, .. } => Data::List(self.fields(fields, nesting)),
            Form::Choice(choice) => self.variant(choice, nesting),
            Form::Named(named) => self.value(named.get(), nesting),
        }
    }

    /// Reads the marker, if `shape` has one. Returns the value, unless a literal is still to be read.
    fn marked_value(&mut self, shape: &Shape, nesting: Nesting) -> Option<Data> {
        if !matches!(shape.form, Form::Int(_) | Form::Float(_) | Form::Text(_)) {
            return None;
        }
        match (self.bytes.byte(), &shape.form) {
            (STRIDE, form) if !nesting.literal_only && shape.allows_stride() && form.grid().is_none() => {
                let width = Stride::counter(form).bytes.into();
                let start = self.bytes.number(width);
                let step = self.bytes.number(width);
                Some(Data::Stride(Box::new(Stride { start, step }.reduced(form))))
            }
            (EARLIER, Form::Int(_)) if !nesting.literal_only => {
                let step = self.bytes.number(size_of::<u16>()) as u16;
                let pick = self.bytes.number(size_of::<i16>()) as i16;
                let offset = self.bytes.byte() as i8;
                Some(Data::Earlier(Earlier { step, pick, offset }))
            }
            (marker, Form::Int(_) | Form::Float(_)) if SMALL_NUMBER.contains(&marker) => {
                Some(shape.value_nearest_to((marker & SMALL_NUMBER_BITS).into()))
            }
            _ => None,
        }
    }

    fn list(&mut self, item: &Shape, min: usize, max: usize, nesting: Nesting) -> Data {
        let read = if min == max { min } else { self.bytes.length() };
        let allowed = self.budget.take_items(read, item, min, max, nesting);
        let length = self.adjust(read, allowed);
        Data::List((0..length).map(|_| self.value(item, nesting)).collect())
    }

    fn variant(&mut self, choice: &Choice, nesting: Nesting) -> Data {
        // Past the end of the input every count reads as zero, and variant zero may contain itself.
        let has_ended = self.bytes.rest().is_empty();
        let read = self.bytes.count() % choice.variants.len();
        let wanted = if has_ended { None } else { Some(read) };
        let allowed = self.budget.take_variant(wanted, choice, nesting);
        let variant = self.adjust(read, allowed);
        Data::Variant(variant, self.fields(&choice.variants[variant].fields, nesting))
    }

    fn fields(&mut self, shapes: &[Shape], nesting: Nesting) -> Vec<Data> {
        shapes.iter().map(|shape| self.value(shape, nesting)).collect()
    }

    /// Returns `allowed`, and records whether that differs from what was read.
    fn adjust<T: PartialEq>(&mut self, read: T, allowed: T) -> T {
        self.adjusted |= read != allowed;
        allowed
    }
}
