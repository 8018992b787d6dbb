//! Shapes made of other shapes.

use super::{Choice, Form, Shape, Variant, tuple_source};
use crate::model::limits;

impl Variant {
    pub fn new(name: &'static str, fields: Vec<Shape>) -> Self {
        Self { name, fields, weight: 1 }
    }

    pub fn weighted(self, weight: usize) -> Self {
        Self { weight, ..self }
    }
}

impl Shape {
    /// Any number of `item`, written as an array.
    pub(crate) fn list(item: Shape) -> Self {
        Self::new(Form::List { item: Box::new(item), min: 0, max: limits::LENGTH }, |value| value.array())
    }

    /// A `Vec` of `item`.
    pub(crate) fn vector(item: Shape) -> Self {
        Self::list(item).respelled(|array, value| value.abridged().unwrap_or_else(|| format!("vec!{array}")))
    }

    /// A `&[item]`.
    pub(crate) fn slice(item: Shape) -> Self {
        Self::list(item).respelled(|array, value| {
            value.abridged().map_or(format!("&{array}"), |all| format!("&{all}[..]"))
        })
    }

    pub(crate) fn array(item: Shape, length: usize) -> Self {
        Self::new(Form::List { item: Box::new(item), min: length, max: length }, |value| value.array())
    }

    pub(crate) fn tuple(fields: Vec<Shape>) -> Self {
        Self::new(Form::Record { fields, ordered: false }, |value| tuple_source(value.parts))
    }

    /// An enum whose variants are written by their names alone.
    pub(crate) fn choice(variants: Vec<Variant>) -> Self {
        let names: Vec<_> = variants.iter().map(|variant| variant.name).collect();
        Self::new(Form::Choice(Choice::new(variants)), move |value| {
            value.applied(names[value.data.variant()])
        })
    }

    pub(crate) fn option(inner: Shape) -> Self {
        Self::choice(vec![Variant::new("None", vec![]), Variant::new("Some", vec![inner]).weighted(3)])
    }

    pub(crate) fn result(ok: Shape, error: Shape) -> Self {
        Self::choice(vec![Variant::new("Ok", vec![ok]).weighted(2), Variant::new("Err", vec![error])])
    }
}
