//! What an argument may hold, and how it is written in Rust.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::spelling::{Spell, Spelling};
use super::{Data, IntForm, Var};
use crate::model::hash::Fnv;
use crate::model::limits;

/// The type of an argument, as the search sees it.
#[derive(Clone)]
pub struct Shape {
    pub(crate) form: Form,
    pub(crate) spell: Spell,
    /// Whether all inside it is literal, with no stride and no earlier result.
    pub(crate) literal_only: bool,
}

#[derive(Clone)]
pub(crate) enum Form {
    Int(IntForm),
    Bool,
    Char(CharForm),
    Float(FloatForm),
    Text(CharForm),
    List {
        item: Box<Shape>,
        min: usize,
        max: usize,
    },
    /// `ordered` fields are the ends of a range, and are mostly drawn in order.
    Record {
        fields: Vec<Shape>,
        ordered: bool,
    },
    Choice(Choice),
    Operand(Operand),
    Named(Named),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CharForm {
    pub min: char,
    pub max: char,
}

#[derive(Clone, Copy)]
pub(crate) struct FloatForm {
    pub single: bool,
    pub range: Option<(f64, f64)>,
}

#[derive(Clone)]
pub(crate) struct Choice {
    pub variants: Vec<Variant>,
    shallowest: OnceLock<usize>,
}

#[derive(Clone)]
pub(crate) struct Variant {
    pub name: &'static str,
    pub fields: Vec<Shape>,
    /// How often it is drawn, against its siblings.
    pub weight: usize,
}

/// One of a signature's abstract types: 0 is `Self`, and associated types follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AbstractType(pub u8);

/// How a call takes an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// By value.
    Move,
    /// By value, from a type that is `Copy` or is cloned for the call.
    Copy,
    /// By `&`.
    Shared,
    /// By `&mut`.
    Unique,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub kind: AbstractType,
    pub mode: Mode,
}

/// A type of the user's, described on first use because it may contain itself.
#[derive(Clone)]
pub(crate) struct Named {
    id: TypeId,
    describe: fn() -> Shape,
    shape: OnceLock<&'static Shape>,
}

impl AbstractType {
    pub(crate) const SELF: Self = Self(0);
}

impl CharForm {
    pub const ANY: Self = Self { min: '\0', max: char::MAX };

    pub fn wrap(self, code: u32) -> char {
        let (min, max) = (u32::from(self.min), u32::from(self.max));
        let code = if (min..=max).contains(&code) { code } else { min + code % (max - min + 1) };
        char::from_u32(code).unwrap_or(self.min)
    }

    pub fn simplest(self) -> char {
        'a'.clamp(self.min, self.max)
    }
}

impl FloatForm {
    pub fn value(self, bits: i128) -> f64 {
        if self.single { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }
    }

    /// The bits of `value`, brought into range. There is one NaN, since Rust has a literal for no other.
    pub fn bits(self, value: f64) -> i128 {
        let value = match self.range {
            Some((low, _)) if value.is_nan() => low,
            Some((low, high)) => value.clamp(low, high),
            None => value,
        };
        match (self.single, value.is_nan()) {
            (true, true) => f32::NAN.to_bits().into(),
            (true, false) => (value as f32).to_bits().into(),
            (false, true) => f64::NAN.to_bits().into(),
            (false, false) => value.to_bits().into(),
        }
    }
}

impl Choice {
    pub fn new(variants: Vec<Variant>) -> Self {
        Self { variants, shallowest: OnceLock::new() }
    }

    /// The first variant among those that end soonest.
    pub fn shallowest(&self) -> usize {
        let within = |depth| self.variants.iter().position(|v| v.fields.iter().all(|f| f.ends_within(depth)));
        *self.shallowest.get_or_init(|| (0..limits::DEPTH).find_map(within).unwrap_or(0))
    }
}

impl Named {
    pub fn new<T: 'static>(describe: fn() -> Shape) -> Self {
        Self { id: TypeId::of::<T>(), describe, shape: OnceLock::new() }
    }

    pub fn get(&self) -> &'static Shape {
        static SHAPES: Mutex<BTreeMap<TypeId, &Shape>> = Mutex::new(BTreeMap::new());
        self.shape.get_or_init(|| {
            let mut shapes = SHAPES.lock().unwrap_or_else(PoisonError::into_inner);
            *shapes.entry(self.id).or_insert_with(|| Box::leak(Box::new((self.describe)())))
        })
    }
}

impl Shape {
    pub(crate) fn new(form: Form, spell: impl Fn(&Spelling<'_>) -> String + Send + Sync + 'static) -> Self {
        Self { form, spell: Arc::new(spell), literal_only: false }
    }

    pub(crate) fn literal_only(self) -> Self {
        Self { literal_only: true, ..self }
    }

    /// A shape that is written as its literal.
    pub(crate) fn plain(form: Form) -> Self {
        Self::new(form, |value| value.parts.concat())
    }

    /// Its form, seen through the name of a user's type.
    pub(crate) fn resolved(&self) -> &Form {
        match &self.form {
            Form::Named(named) => named.get().resolved(),
            form => form,
        }
    }

    /// The shape of item or field `index` of `data`.
    pub(crate) fn child(&self, data: &Data, index: usize) -> &Shape {
        match self.resolved() {
            Form::List { item, .. } => item,
            Form::Record { fields, .. } => &fields[index],
            Form::Choice(choice) => &choice.variants[data.variant()].fields[index],
            _ => unreachable!("a bug in Mica: {data:?} has no parts"),
        }
    }

    /// Visits `data` and everything inside it, each with its shape.
    pub(crate) fn visit<'s>(&'s self, data: &Data, visitor: &mut impl FnMut(&'s Shape, &Data)) {
        visitor(self, data);
        for (index, item) in data.items().iter().enumerate() {
            self.child(data, index).visit(item, visitor);
        }
    }

    /// As [`visit`](Self::visit), to change them.
    pub(crate) fn visit_mut<'s>(&'s self, data: &mut Data, visitor: &mut impl FnMut(&'s Shape, &mut Data)) {
        visitor(self, data);
        for index in 0..data.items().len() {
            self.child(data, index).visit_mut(&mut data.items_mut()[index], visitor);
        }
    }

    /// Visits the places in `data` where a stride or an earlier result may stand.
    pub(crate) fn visit_computable(&self, data: &mut Data, visitor: &mut impl FnMut(&Shape, &mut Data)) {
        if self.literal_only {
            return;
        }
        if matches!(self.resolved(), Form::Int(_)) || self.allows_stride() {
            visitor(self, data);
        }
        for index in 0..data.items().len() {
            self.child(data, index).visit_computable(&mut data.items_mut()[index], visitor);
        }
    }

    /// The shapes directly inside it. A user's type counts as having none.
    pub(crate) fn children(&self) -> Vec<&Shape> {
        match &self.form {
            Form::List { item, .. } => vec![item],
            Form::Record { fields, .. } => fields.iter().collect(),
            Form::Choice(choice) => choice.variants.iter().flat_map(|variant| &variant.fields).collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn holds_operand(&self) -> bool {
        matches!(self.form, Form::Operand(_)) || self.children().into_iter().any(Self::holds_operand)
    }

    /// Whether some value of it nests the user's types at most `depth` deep.
    pub(crate) fn ends_within(&self, depth: u32) -> bool {
        let all = |fields: &[Shape]| fields.iter().all(|field| field.ends_within(depth));
        match &self.form {
            Form::List { item, min, .. } => *min == 0 || item.ends_within(depth),
            Form::Record { fields, .. } => all(fields),
            Form::Choice(choice) => choice.variants.iter().any(|variant| all(&variant.fields)),
            Form::Named(named) => depth > 0 && named.get().ends_within(depth - 1),
            _ => true,
        }
    }

    /// The value that all others shrink towards.
    pub(crate) fn simplest(&self) -> Data {
        let all = |fields: &[Shape]| fields.iter().map(Shape::simplest).collect();
        match &self.form {
            Form::Int(int) => Data::Int(int.simplest()),
            Form::Bool => Data::Int(0),
            Form::Char(chars) => Data::Int(u32::from(chars.simplest()).into()),
            Form::Float(float) => Data::Int(float.bits(0.0)),
            Form::Text(_) => Data::Text(String::new()),
            Form::List { item, min, .. } => Data::List((0..*min).map(|_| item.simplest()).collect()),
            Form::Record { fields, .. } => Data::List(all(fields)),
            Form::Choice(choice) => {
                Data::Variant(choice.shallowest(), all(&choice.variants[choice.shallowest()].fields))
            }
            Form::Operand(_) => Data::Var(Var::default()),
            Form::Named(named) => named.get().simplest(),
        }
    }

    /// What a stride or an earlier result stands for here, when it comes to `number`.
    pub(crate) fn value_for_number(&self, number: i128) -> Data {
        match self.resolved() {
            Form::Int(int) => Data::Int(int.wrap(number)),
            Form::Float(float) => Data::Int(float.bits(f64::from(number as i32))),
            _ => Data::Text((number as i32).to_string()),
        }
    }

    /// Whether a stride may stand here.
    pub(crate) fn allows_stride(&self) -> bool {
        match self.resolved() {
            Form::Int(int) => !int.nonzero && (int.bytes < 16 || int.span() == u128::MAX),
            Form::Float(float) => float.range.is_none(),
            Form::Text(chars) => *chars == CharForm::ANY,
            _ => false,
        }
    }

    /// Adds to `hash` all that decides how its values are stored. `open` lists the types being described.
    pub(crate) fn fingerprint(&self, hash: &mut Fnv, open: &mut Vec<TypeId>) {
        match &self.form {
            Form::Int(int) => hash.add(&[b'i', int.bytes, int.signed.into()]),
            Form::Bool => hash.add(b"b"),
            Form::Char(_) => hash.add(b"c"),
            Form::Float(float) => hash.add(&[b'f', float.single.into()]),
            Form::Text(_) => hash.add(b"s"),
            Form::List { min, max, .. } => hash.add(&[b'l', if min == max { *min as u8 } else { 0xff }]),
            Form::Record { fields, .. } => hash.add(&[b'r', fields.len() as u8]),
            Form::Choice(choice) => choice.variants.iter().for_each(|v| hash.add(v.name.as_bytes())),
            Form::Operand(_) => hash.add(b"o"),
            Form::Named(named) if open.contains(&named.id) => hash.add(b"n"),
            Form::Named(named) => {
                open.push(named.id);
                named.get().fingerprint(hash, open);
                open.pop();
            }
        }
        for child in self.children() {
            child.fingerprint(hash, open);
        }
    }
}
