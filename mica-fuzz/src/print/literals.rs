//! Writes numbers, characters and strings as Rust.

use crate::model::{Data, FloatForm, Form, IntForm};
use crate::syntax::{Expr, Literal};

/// A string of more bytes than this is written with `repeat`, if it repeats a short unit.
const SHORT_TEXT: usize = 32;
/// The most bytes in that unit.
const LONGEST_UNIT: usize = 16;
/// The limits of a type of at most this many bits read well as digits, such as `255`.
const NARROW_BITS: u32 = 16;

/// The expression for `data`, which is a string or holds the bits of a number, a `bool` or a `char`.
pub(super) fn literal(form: &Form, data: &Data) -> Expr {
    match (form, data) {
        (_, Data::Text(text)) => text_literal(text),
        (Form::Int(int), _) => int_literal(int, data.int()),
        (Form::Float(float), _) => float_literal(*float, data.int()),
        (Form::Char(chars), _) => Expr::Literal(Literal::Char(chars.wrap(data.int() as u32))),
        _ => Expr::bool(data.int() != 0),
    }
}

pub(super) fn int_literal(int: &IntForm, value: i128) -> Expr {
    let bits = 8 * u32::from(int.bytes);
    let value_bits = if int.signed { bits - 1 } else { bits };
    let type_max = (u128::MAX >> (128 - value_bits)) as i128;
    let names_limits = bits > NARROW_BITS;
    if names_limits && value == type_max {
        constant(int.name, "MAX")
    } else if names_limits && int.signed && value == !type_max {
        constant(int.name, "MIN")
    } else if int.signed {
        Expr::int(value)
    } else {
        Expr::unsigned(value as u128)
    }
}

pub(super) fn float_type(float: FloatForm) -> &'static str {
    if float.single { "f32" } else { "f64" }
}

fn float_literal(float: FloatForm, bits: i128) -> Expr {
    match float.value(bits) {
        f64::INFINITY => constant(float_type(float), "INFINITY"),
        f64::NEG_INFINITY => constant(float_type(float), "NEG_INFINITY"),
        value if value.is_nan() => constant(float_type(float), "NAN"),
        value if float.single => Expr::Literal(Literal::F32(value as f32)),
        value => Expr::Literal(Literal::F64(value)),
    }
}

fn constant(ty: &str, name: &str) -> Expr {
    Expr::Constant(format!("{ty}::{name}"))
}

fn text_literal(text: &str) -> Expr {
    match repeated_unit(text) {
        Some(unit) => as_str(Expr::string(unit).method("repeat", [Expr::count(text.len() / unit.len())])),
        None => Expr::string(text),
    }
}

/// The shortest prefix that a long `text` consists of.
fn repeated_unit(text: &str) -> Option<&str> {
    if text.len() <= SHORT_TEXT {
        return None;
    }
    let mut prefixes = (1..=LONGEST_UNIT).filter_map(|length| text.get(..length));
    prefixes.find(|unit| unit.repeat(text.len() / unit.len()) == text)
}

/// The `&str` for the `String` expression `string`.
pub(super) fn as_str(string: Expr) -> Expr {
    string.dereferenced().borrowed()
}
