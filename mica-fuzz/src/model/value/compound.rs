//! Shapes made of other shapes.

use super::{Choice, Data, Form, Shape, Spelling, Variant};
use crate::model::limits;

impl Variant {
    pub fn new(name: &'static str, fields: Vec<Shape>) -> Self {
        Self { name, fields, weight: 1 }
    }

    pub fn weighted(self, weight: usize) -> Self {
        Self { weight, ..self }
    }
}

impl Spelling<'_> {
    /// The items as an array expression.
    pub(crate) fn array(&self) -> String {
        match self.data.items() {
            [first @ Data::Int(_), rest @ ..]
                if rest.len() > 3
                    && rest.iter().all(|item| item == first)
                    && !self.parts[0].contains('(') =>
            {
                format!("[{}; {}]", self.parts[0], self.parts.len())
            }
            _ => format!("[{}]", self.parts.join(", ")),
        }
    }

    /// The items as a `Vec`, if they are many numbers that count up or fall into a few long runs.
    fn abridged(&self) -> Option<String> {
        let numbers: Vec<i128> = self.parts.iter().map(|part| part.parse().ok()).collect::<Option<_>>()?;
        if numbers.len() > 8 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
            return Some(format!("({}..={}).collect::<Vec<_>>()", numbers[0], numbers[numbers.len() - 1]));
        }
        let run = |run: &[i128]| match run {
            [only] => format!("vec![{only}]"),
            _ => format!("vec![{}; {}]", run[0], run.len()),
        };
        let runs: Vec<_> = numbers.chunk_by(PartialEq::eq).map(run).collect();
        (runs.len() > 1 && numbers.len() > 8 * runs.len()).then(|| format!("[{}].concat()", runs.join(", ")))
    }

    /// `name`, followed by the fields in parentheses if there are any.
    pub(crate) fn applied(&self, name: &str) -> String {
        if self.parts.is_empty() { name.to_owned() } else { format!("{name}({})", self.parts.join(", ")) }
    }
}

/// `parts` as a tuple expression, pattern or type.
pub(crate) fn tuple_source(parts: &[String]) -> String {
    if let [only] = parts { format!("({only},)") } else { format!("({})", parts.join(", ")) }
}

/// `source`, in parentheses unless a prefix operator or a method call would apply to all of it.
pub(crate) fn atom(source: String) -> String {
    let (mut depth, mut quote, mut escaped) = (0, None, false);
    let mut previous = ' ';
    for next in source.chars() {
        match (quote, next) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(open), _) => quote = (next != open).then_some(open),
            (None, '"' | '\'') => quote = Some(next),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, ' ') if depth == 0 => return format!("({source})"),
            (None, '.') if depth == 0 && previous == '.' => return format!("({source})"),
            _ => {}
        }
        previous = next;
    }
    source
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
