//! The type of an argument, as Mica sees it.

use std::sync::Arc;

use super::spelling::{Spell, Spelling};
use super::{CharForm, Data, Form, Property, Var};
use crate::syntax::Expr;

/// The type of an argument: the values that it may hold, and how they are written in Rust.
#[derive(Clone)]
pub struct Shape {
    pub(crate) form: Form,
    pub(crate) spell: Spell,
    /// Whether its values, and all their parts, are literals: never a stride or an earlier result.
    pub(crate) literal_only: bool,
    pub(crate) meaning: Meaning,
    /// Whether the paths in its values are passed as they are, and not kept in the side's folder.
    pub(crate) raw_paths: bool,
}

/// What the values of a shape stand for, where its form does not tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Plain,
    /// A text that is a path.
    Path,
    /// An element that accounts for its drop.
    Tracked,
    /// A record of a value and a [`PropertyList`](Self::PropertyList).
    WithProperty(Property),
    PropertyList,
}

impl Shape {
    pub(crate) fn new(form: Form, spell: impl Fn(&Spelling<'_>) -> Expr + Send + Sync + 'static) -> Self {
        Self { form, spell: Arc::new(spell), literal_only: false, meaning: Meaning::Plain, raw_paths: false }
    }

    /// The same shape, with no stride or earlier result allowed anywhere inside.
    pub(crate) fn literal_only(self) -> Self {
        Self { literal_only: true, ..self }
    }

    /// A shape that is written as its literal.
    pub(crate) fn plain(form: Form) -> Self {
        Self::new(form, |value| value.plain())
    }

    /// The form of the shape. For a type of the user's, that is the form of its definition.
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

    /// Like [`visit`](Self::visit), but the visitor may change the data. Lists of bytes are left packed.
    pub(crate) fn visit_mut<'s>(&'s self, data: &mut Data, visitor: &mut impl FnMut(&'s Shape, &mut Data)) {
        visitor(self, data);
        for index in 0..data.items().len() {
            self.child(data, index).visit_mut(&mut data.items_mut()[index], visitor);
        }
        if let Data::List(_) = data {
            data.pack(self.resolved());
        }
    }

    /// Visits the places in `data` where a stride or an earlier number may stand. Each byte of a list is one.
    pub(crate) fn visit_computable(&self, data: &mut Data, visitor: &mut impl FnMut(&Shape, &mut Data)) {
        if self.literal_only {
            return;
        }
        if matches!(self.resolved(), Form::Int(_)) || self.allows_stride() {
            visitor(self, data);
        }
        data.unpack();
        for index in 0..data.items().len() {
            self.child(data, index).visit_computable(&mut data.items_mut()[index], visitor);
        }
        if let Data::List(_) = data {
            data.pack(self.resolved());
        }
    }

    /// The shapes directly inside this one. A type of the user's counts as having none, since it may be recursive.
    pub(crate) fn children(&self) -> Vec<&Shape> {
        match &self.form {
            Form::List { item, .. } => vec![item],
            Form::Record { fields, .. } => fields.iter().collect(),
            Form::Choice(choice) => choice.variants.iter().flat_map(|variant| &variant.fields).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether the shape is an operand, or has one inside.
    pub(crate) fn holds_operand(&self) -> bool {
        matches!(self.form, Form::Operand(_)) || self.children().into_iter().any(Self::holds_operand)
    }

    /// The abstract type of each operand that a value of this shape may hold.
    pub(crate) fn operand_kinds(&self) -> Vec<super::AbstractType> {
        match self.form {
            Form::Operand(operand) => vec![operand.kind],
            _ => self.children().into_iter().flat_map(Self::operand_kinds).collect(),
        }
    }

    /// Whether some value of it nests the user's types at most `depth` deep.
    pub(crate) fn ends_within(&self, depth: u32) -> bool {
        match &self.form {
            Form::List { item, min, .. } => *min == 0 || item.ends_within(depth),
            Form::Record { fields, .. } => fields.iter().all(|field| field.ends_within(depth)),
            Form::Choice(choice) => choice.variants.iter().any(|variant| variant.ends_within(depth)),
            Form::Named(named) => depth > 0 && named.get().ends_within(depth - 1),
            _ => true,
        }
    }

    /// The value that all others shrink towards.
    pub(crate) fn simplest(&self) -> Data {
        let simplest_fields = |fields: &[Shape]| fields.iter().map(Shape::simplest).collect();
        match &self.form {
            Form::Int(int) => Data::Int(int.simplest()),
            Form::Bool => Data::Int(0),
            Form::Char(chars) => Data::Int(u32::from(chars.simplest()).into()),
            Form::Float(float) => Data::Int(float.bits(0.0)),
            Form::Text(_) => Data::Text(String::new()),
            Form::List { item, min, .. } => {
                let mut list = Data::List((0..*min).map(|_| item.simplest()).collect());
                list.pack(&self.form);
                list
            }
            Form::Record { fields, .. } => Data::List(simplest_fields(fields)),
            Form::Choice(choice) => {
                let variant = choice.shallowest();
                Data::Variant(variant, simplest_fields(&choice.variants[variant].fields))
            }
            Form::Operand(_) => Data::Var(Var::default()),
            Form::Named(named) => named.get().simplest(),
        }
    }

    /// The value that a stride or an earlier result has here when it comes to `number`. A string holds the
    /// number in decimal, and a float with a range is that point of its grid.
    pub(crate) fn value_for_number(&self, number: i128) -> Data {
        if let Form::Float(float) = self.resolved()
            && let Some(grid) = self.resolved().grid()
        {
            return Data::Int(float.bits(grid.at(number)));
        }
        self.value_nearest_to(number)
    }

    /// As [`value_for_number`](Self::value_for_number), except that a float is the number itself, clamped to its range.
    pub(crate) fn value_nearest_to(&self, number: i128) -> Data {
        match self.resolved() {
            Form::Int(int) => Data::Int(int.wrap(number)),
            Form::Float(float) => Data::Int(float.bits(f64::from(number as i32))),
            _ => Data::Text((number as i32).to_string()),
        }
    }

    /// As [`value_for_number`](Self::value_for_number), for a number from an earlier result.
    pub(crate) fn value_for_earlier(&self, number: i128) -> Data {
        match self.resolved() {
            Form::Int(int) => Data::Int(int.wrap_stored(number)),
            _ => self.value_for_number(number),
        }
    }

    /// Whether a stride may stand here.
    pub(crate) fn allows_stride(&self) -> bool {
        match self.resolved() {
            Form::Int(int) => {
                let is_narrowed_128_bit = int.bytes == 16 && int.span() != u128::MAX;
                !int.nonzero && !is_narrowed_128_bit
            }
            form @ Form::Float(float) => float.range.is_none() || form.grid().is_some(),
            Form::Text(chars) => *chars == CharForm::ANY,
            _ => false,
        }
    }

    /// Whether `data` is a literal of this shape as it stands, whatever place it was drawn for.
    pub(crate) fn admits(&self, data: &Data) -> bool {
        super::admits::admits(self, data)
    }

    /// `data`, brought within the ranges of the shape and within the limits.
    ///
    /// Data of another type altogether gives the value that the decoder reads from no bytes.
    pub(crate) fn clamp(&self, data: &Data) -> Data {
        super::clamp::clamp(self, data)
    }
}
