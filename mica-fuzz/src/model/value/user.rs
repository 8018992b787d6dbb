//! The shapes of the user's own types, for `#[derive(Value)]`.

use super::{Choice, Form, Named, Shape, Spelling, Variant};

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
        let styles: Vec<_> = constructors.iter().map(|c| (c.name, c.names, c.parenthesized)).collect();
        let spell = move |value: &Spelling<'_>| {
            let is_struct = styles[0].0.is_empty();
            let (name, names, parenthesized) = styles[if is_struct { 0 } else { value.data.variant() }];
            let head = format!("{}{}{name}", value.paths.path(path), if is_struct { "" } else { "::" });
            match names {
                Some(names) => {
                    let fields: Vec<_> =
                        names.iter().zip(value.parts).map(|(name, part)| format!("{name}: {part}")).collect();
                    format!("{head} {{ {} }}", fields.join(", "))
                }
                None if parenthesized => format!("{head}({})", value.parts.join(", ")),
                None => head,
            }
        };
        let mut variants: Vec<_> = constructors.into_iter().map(|c| Variant::new(c.name, c.fields)).collect();
        let form = match variants.pop_if(|only| only.name.is_empty()) {
            Some(only) => Form::Record { fields: only.fields, ordered: false },
            None => Form::Choice(Choice::new(variants)),
        };
        Shape::new(form, spell)
    }
}
