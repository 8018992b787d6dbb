//! The shapes of the common types: strings, lists, tuples and enums.

use super::{CharForm, Choice, Form, Shape, Variant};
use crate::model::limits;

impl Shape {
    /// Any number of `item`, written as an array.
    pub(crate) fn list(item: Shape) -> Self {
        Self::new(Form::List { item: Box::new(item), min: 0, max: limits::LENGTH }, |value| value.array())
    }

    /// A `Vec` of `item`.
    pub(crate) fn vector(item: Shape) -> Self {
        Self::list(item).spelled(|value| value.vector())
    }

    /// A `&[item]`.
    pub(crate) fn slice(item: Shape) -> Self {
        Self::list(item).spelled(|value| value.slice())
    }

    pub(crate) fn array(item: Shape, length: usize) -> Self {
        Self::new(Form::List { item: Box::new(item), min: length, max: length }, |value| value.array())
    }

    pub(crate) fn tuple(fields: Vec<Shape>) -> Self {
        Self::new(Form::Record { fields, ordered: false }, |value| value.tuple())
    }

    /// An enum whose variants are written by their names alone.
    pub(crate) fn choice(variants: Vec<Variant>) -> Self {
        let paths = variants.iter().map(|variant| variant.name.to_owned()).collect();
        Self::choice_of_paths(variants, paths)
    }

    /// An enum whose variants are written after `path`, the enum's own.
    pub(crate) fn choice_in(path: &str, variants: Vec<Variant>) -> Self {
        let paths = variants.iter().map(|variant| format!("{path}::{}", variant.name)).collect();
        Self::choice_of_paths(variants, paths)
    }

    fn choice_of_paths(variants: Vec<Variant>, paths: Vec<String>) -> Self {
        Self::new(Form::Choice(Choice::new(variants)), move |value| {
            value.variant(&paths[value.data.variant()])
        })
    }

    pub(crate) fn option(inner: Shape) -> Self {
        Self::choice(vec![Variant::new("None", vec![]), Variant::new("Some", vec![inner]).weighted(3)])
    }

    pub(crate) fn result(ok: Shape, error: Shape) -> Self {
        Self::choice(vec![Variant::new("Ok", vec![ok]).weighted(2), Variant::new("Err", vec![error])])
    }

    pub(crate) fn bound(inner: Shape) -> Self {
        let end = |name| Variant::new(name, vec![inner.clone()]).weighted(2);
        Self::choice_in(
            "std::ops::Bound",
            vec![Variant::new("Unbounded", vec![]), end("Included"), end("Excluded")],
        )
    }

    /// A `&str`.
    pub(crate) fn text() -> Self {
        Self::plain(Form::Text(CharForm::ANY))
    }
}
