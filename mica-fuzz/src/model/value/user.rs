//! The shapes of the user's own types, for `#[derive(Value)]`.

use super::{Choice, Form, Named, Shape, Spelling, Variant};
use crate::syntax::Expr;

/// A struct, or one variant of an enum.
pub struct Constructor {
    /// The variant's name as source, or nothing for a struct.
    pub name: &'static str,
    /// The names of its fields as source, if it is written with braces.
    pub names: Option<&'static [&'static str]>,
    /// Whether it is written with parentheses.
    pub parenthesized: bool,
    /// The shapes of its fields.
    pub fields: Vec<Shape>,
}

/// How a [`Constructor`] is written.
struct Style {
    name: &'static str,
    field_names: Option<&'static [&'static str]>,
    parenthesized: bool,
}

impl Style {
    fn of(constructor: &Constructor) -> Self {
        Self {
            name: constructor.name,
            field_names: constructor.names,
            parenthesized: constructor.parenthesized,
        }
    }

    fn is_struct(&self) -> bool {
        self.name.is_empty()
    }

    fn spell(&self, type_path: String, fields: &[Expr]) -> Expr {
        let path = if self.is_struct() { type_path } else { format!("{type_path}::{}", self.name) };
        match self.field_names {
            Some(names) => {
                Expr::Struct { path, fields: names.iter().copied().zip(fields.to_vec()).collect() }
            }
            None if self.parenthesized => Expr::call(path, fields),
            None => Expr::path(path),
        }
    }
}

/// A type that has derived `Value`.
pub struct UserType;

impl UserType {
    /// The shape of `T`, which `describe` works out on first use.
    pub fn named<T: 'static>(describe: fn() -> Shape) -> Shape {
        Shape::plain(Form::Named(Named::new::<T>(describe)))
    }

    /// The shape of `T`, given its variants, or its one constructor if it is a struct.
    pub fn shape<T>(constructors: Vec<Constructor>) -> Shape {
        let full = std::any::type_name::<T>();
        let path = full.split('<').next().unwrap_or(full);
        let styles: Vec<_> = constructors.iter().map(Style::of).collect();
        let spell = move |value: &Spelling<'_>| {
            let style = if styles[0].is_struct() { &styles[0] } else { &styles[value.data.variant()] };
            style.spell(value.paths.path(path), value.parts)
        };
        let mut variants: Vec<_> = constructors.into_iter().map(|c| Variant::new(c.name, c.fields)).collect();
        let form = match variants.pop_if(|only| only.name.is_empty()) {
            Some(only) => Form::Record { fields: only.fields, ordered: false },
            None => Form::Choice(Choice::new(variants)),
        };
        Shape::new(form, spell)
    }
}
