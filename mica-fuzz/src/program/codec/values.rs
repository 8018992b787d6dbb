//! The bytes of one argument.

use crate::model::limits;
use crate::model::{CharForm, Data, Earlier, Form, IntForm, Shape, Stride, Var};

/// The byte before a number or a string says what follows it.
const LITERAL: u8 = 0x00;
/// `0x80..=0xbf` is itself a number from 0 to 7. The encoder never writes one; it gives a fuzzer that
/// mutates bytes a cheap way to repeat a key.
const SMALL: std::ops::RangeInclusive<u8> = 0x80..=0xbf;
const EARLIER: u8 = 0xfd;
const STRIDE: u8 = 0xfe;
/// Before a count that does not fit the short form.
const LONG: u8 = 0xff;
const SHORT_LENGTHS: usize = 16;

/// Reads bytes, and zeros once they run out.
pub(super) struct Reader<'a> {
    pub rest: &'a [u8],
    /// How many more list items and enum values the program may hold.
    pub nodes: usize,
    /// Whether a value had to be brought into range, or cut to a limit.
    pub adjusted: bool,
    literal_only: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, nodes: limits::NODES, adjusted: false, literal_only: false }
    }

    pub fn take(&mut self, count: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        taken
    }

    pub fn number(&mut self, width: usize) -> i128 {
        let mut bytes = [0; 16];
        let taken = self.take(width);
        bytes[..taken.len()].copy_from_slice(taken);
        i128::from_le_bytes(bytes)
    }

    pub fn byte(&mut self) -> u8 {
        self.take(1).first().copied().unwrap_or(0)
    }

    /// A count whose short form is one byte, taken modulo `short`.
    pub fn count(&mut self, short: usize) -> usize {
        match self.byte() {
            LONG => self.number(3) as usize,
            byte => usize::from(byte) % short,
        }
    }

    fn settle<T: PartialEq + Copy>(&mut self, read: T, allowed: T) -> T {
        self.adjusted |= read != allowed;
        allowed
    }

    pub fn value(&mut self, shape: &Shape, depth: u32) -> Data {
        match &shape.form {
            _ if shape.literal_only && !self.literal_only => {
                self.literal_only = true;
                let value = self.value(shape, depth);
                self.literal_only = false;
                value
            }
            Form::Int(_) | Form::Float(_) | Form::Text(_) => self.scalar(shape),
            Form::Bool => Data::Int((self.byte() & 1).into()),
            Form::Char(chars) => {
                let code = self.number(4) as u32;
                Data::Int(self.settle(code, chars.wrap(code).into()).into())
            }
            Form::Operand(_) => Data::Var(Var { step: self.number(2) as u16, slot: self.byte() }),
            Form::List { item, min, max } => {
                let read = if min == max { *min } else { self.count(SHORT_LENGTHS) };
                let room = if depth < limits::DEPTH { self.nodes } else { 0 };
                let length = self.settle(read, read.min(room).clamp(*min, *max));
                self.nodes = self.nodes.saturating_sub(length.saturating_mul(fixed_size(item)));
                Data::List((0..length).map(|_| self.value(item, depth)).collect())
            }
            Form::Record { fields, .. } => Data::List(self.values(fields, depth)),
            Form::Choice(choice) => {
                let ended = self.rest.is_empty() || self.nodes == 0 || depth >= limits::DEPTH;
                let read = self.count(LONG.into()) % choice.variants.len();
                let index = self.settle(read, if ended { choice.shallowest() } else { read });
                self.nodes = self.nodes.saturating_sub(1);
                Data::Variant(index, self.values(&choice.variants[index].fields, depth))
            }
            Form::Named(named) => self.value(named.get(), depth + 1),
        }
    }

    fn values(&mut self, shapes: &[Shape], depth: u32) -> Vec<Data> {
        shapes.iter().map(|shape| self.value(shape, depth)).collect()
    }

    fn scalar(&mut self, shape: &Shape) -> Data {
        match (self.byte(), &shape.form) {
            (STRIDE, form) if !self.literal_only && shape.allows_stride() => {
                let int = stride_form(form);
                let (start, step) = (self.number(int.bytes.into()), self.number(int.bytes.into()));
                Data::Stride(Box::new(Stride { start, step }.reduced(form)))
            }
            (EARLIER, Form::Int(_)) if !self.literal_only => {
                let (step, pick) = (self.number(2) as u16, self.number(2) as i16);
                Data::Earlier(Earlier { step, pick, offset: self.byte() as i8 })
            }
            (tag, Form::Int(_) | Form::Float(_)) if SMALL.contains(&tag) => {
                shape.value_for_number((tag & 7).into())
            }
            (_, Form::Int(int)) => {
                let read = int.cast(self.number(int.bytes.into()));
                Data::Int(self.settle(read, int.wrap(read)))
            }
            (_, Form::Float(float)) => {
                let read = self.number(if float.single { 4 } else { 8 });
                Data::Int(self.settle(read, float.bits(float.value(read))))
            }
            (_, form) => {
                let length = self.count(SHORT_LENGTHS);
                let bytes = self.take(length);
                let text =
                    text_from(bytes, if let Form::Text(chars) = form { *chars } else { CharForm::ANY });
                self.adjusted |= text.as_bytes() != bytes;
                Data::Text(text)
            }
        }
    }
}

/// How many values one item is made of at the least, so that a list of large arrays is bounded too.
fn fixed_size(shape: &Shape) -> usize {
    match shape.resolved() {
        Form::List { item, min: min @ 1.., .. } => min.saturating_mul(fixed_size(item)),
        Form::Record { fields, .. } => fields.iter().map(fixed_size).max().unwrap_or(1),
        _ => 1,
    }
}

/// The string that any bytes stand for. A byte that is not part of a character stands for itself.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn text_from(bytes: &[u8], chars: CharForm) -> String {
    let mut text = String::with_capacity(bytes.len().min(limits::LENGTH));
    for chunk in bytes.utf8_chunks() {
        for code in
            chunk.valid().chars().map(u32::from).chain(chunk.invalid().iter().map(|&byte| byte.into()))
        {
            let next = chars.wrap(code);
            if text.len() + next.len_utf8() > limits::LENGTH {
                return text;
            }
            text.push(next);
        }
    }
    text
}

/// The integer type that a stride over `form` counts in.
fn stride_form(form: &Form) -> IntForm {
    if let Form::Int(int) = form { *int } else { IntForm::new("i32", 4, i32::MIN.into(), i32::MAX.into()) }
}

impl Stride {
    /// The same stride with its start in the type that it counts in, and its step signed and as wide.
    pub(crate) fn reduced(self, form: &Form) -> Self {
        let int = stride_form(form);
        Self { start: int.cast(self.start), step: IntForm { signed: true, ..int }.cast(self.step) }
    }
}

pub(super) fn write_number(out: &mut Vec<u8>, value: i128, width: usize) {
    out.extend_from_slice(&value.to_le_bytes()[..width]);
}

pub(super) fn write_count(out: &mut Vec<u8>, count: usize, short: usize) {
    if count < short {
        out.push(count as u8);
    } else {
        out.push(LONG);
        write_number(out, count as i128, 3);
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn write_value(out: &mut Vec<u8>, shape: &Shape, data: &Data) {
    match (shape.resolved(), data) {
        (form, Data::Stride(stride)) => {
            out.push(STRIDE);
            write_number(out, stride.start, stride_form(form).bytes.into());
            write_number(out, stride.step, stride_form(form).bytes.into());
        }
        (_, Data::Earlier(earlier)) => {
            out.push(EARLIER);
            write_number(out, earlier.step.into(), 2);
            write_number(out, earlier.pick.into(), 2);
            out.push(earlier.offset as u8);
        }
        (_, Data::Var(var)) => {
            write_number(out, var.step.into(), 2);
            out.push(var.slot);
        }
        (_, Data::Text(text)) => {
            out.push(LITERAL);
            write_count(out, text.len(), SHORT_LENGTHS);
            out.extend_from_slice(text.as_bytes());
        }
        (Form::Int(int), _) => {
            out.push(LITERAL);
            write_number(out, data.int(), int.bytes.into());
        }
        (Form::Float(float), _) => {
            out.push(LITERAL);
            write_number(out, data.int(), if float.single { 4 } else { 8 });
        }
        (Form::Bool, _) => write_number(out, data.int(), 1),
        (Form::Char(_), _) => write_number(out, data.int(), 4),
        (Form::List { min, max, .. }, _) if min != max => write_count(out, data.items().len(), SHORT_LENGTHS),
        (Form::Choice(_), _) => write_count(out, data.variant(), LONG.into()),
        _ => {}
    }
    for (index, item) in data.items().iter().enumerate() {
        write_value(out, shape.child(data, index), item);
    }
}

/// `data` brought within the ranges of `shape` and the limits, or the simplest value if it is of another type.
pub(crate) fn conformed(shape: &Shape, data: &Data) -> Data {
    let mut bytes = Vec::new();
    if has_form(shape, data) {
        write_value(&mut bytes, shape, data);
    }
    Reader::new(&bytes).value(shape, 0)
}

fn has_form(shape: &Shape, data: &Data) -> bool {
    let here = match (shape.resolved(), data) {
        (Form::Int(_) | Form::Bool | Form::Char(_) | Form::Float(_), Data::Int(_)) => true,
        (Form::Int(_), Data::Earlier(_)) => true,
        (_, Data::Stride(_)) => shape.allows_stride(),
        (Form::Text(_), Data::Text(_))
        | (Form::Operand(_), Data::Var(_))
        | (Form::List { .. }, Data::List(_)) => true,
        (Form::Record { fields, .. }, Data::List(items)) => fields.len() == items.len(),
        (Form::Choice(choice), Data::Variant(index, items)) => {
            choice.variants.get(*index).is_some_and(|variant| variant.fields.len() == items.len())
        }
        _ => false,
    };
    here && data.items().iter().enumerate().all(|(index, item)| has_form(shape.child(data, index), item))
}
