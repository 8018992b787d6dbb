//! `range` and `with`.

use std::fmt::Debug;
use std::ops::{Bound, RangeBounds};

use arbitrary::Unstructured;

use super::argument::Build;
use super::foreign::{bytes_of, bytes_shape};
use crate::exec::reject;
use crate::model::{CharForm, Data, Form, Shape, Value};
use crate::syntax::Expr;

/// An end of a `range`.
#[diagnostic::on_unimplemented(
    message = "`range` takes integers, floats or chars, and not `{Self}`",
    note = "use `with = path` to narrow an argument of another type"
)]
pub trait Limit: Copy {
    /// It, with its type forgotten.
    fn end(self) -> RangeEnd;
}

/// A [`Limit`] of any type.
#[derive(Clone, Copy)]
pub enum RangeEnd {
    /// An integer.
    Int(i128),
    /// A float.
    Float(f64),
    /// A character.
    Char(char),
}

impl Limit for RangeEnd {
    fn end(self) -> Self {
        self
    }
}

macro_rules! limits {
    ($($variant:ident as $wide:ty: $($narrow:ty)*;)*) => {$($(
        impl Limit for $narrow {
            fn end(self) -> RangeEnd {
                RangeEnd::$variant(self as $wide)
            }
        }
    )*)*};
}
limits! {
    Int as i128: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize;
    Float as f64: f32 f64;
    Char as char: char;
}

impl Shape {
    /// Narrows every number in it to `range`; or, for a range of chars, every character.
    ///
    /// # Panics
    ///
    /// If that leaves no value, or there is nothing to narrow. `what` names the argument.
    pub fn within<T: Limit>(mut self, range: impl RangeBounds<T>, what: &str) -> Self {
        let (low, high) = (range.start_bound().map(|end| end.end()), range.end_bound().map(|end| end.end()));
        let mut narrowed = false;
        self.each_leaf(&mut |form| {
            if let Some(nonempty) = narrow(form, low, high) {
                assert!(nonempty, "the `range` of {what} holds no value of its type");
                narrowed = true;
            }
        });
        assert!(narrowed, "{what} holds nothing that its `range` applies to: use `with = path` instead");
        self
    }

    fn each_leaf(&mut self, act: &mut impl FnMut(&mut Form)) {
        match &mut self.form {
            Form::List { item, .. } => item.each_leaf(act),
            Form::Record { fields, .. } => fields.iter_mut().for_each(|field| field.each_leaf(act)),
            Form::Choice(choice) => {
                choice.variants.iter_mut().flat_map(|v| &mut v.fields).for_each(|field| field.each_leaf(act));
            }
            form => act(form),
        }
    }
}

/// Whether any value is left in `form`, or `None` if the range is not for it.
fn narrow(form: &mut Form, low: Bound<RangeEnd>, high: Bound<RangeEnd>) -> Option<bool> {
    let whole = |bound, inward: i128, chars: bool| match (bound, chars) {
        (Bound::Included(RangeEnd::Int(end)), false) => Some(Some(end)),
        (Bound::Excluded(RangeEnd::Int(end)), false) => Some(Some(end.saturating_add(inward))),
        (Bound::Included(RangeEnd::Char(end)), true) => Some(Some(u32::from(end).into())),
        (Bound::Excluded(RangeEnd::Char(end)), true) => Some(Some(i128::from(u32::from(end)) + inward)),
        (Bound::Unbounded, _) => Some(None),
        _ => None,
    };
    match form {
        Form::Int(int) => {
            let (low, high) = (whole(low, 1, false)?, whole(high, -1, false)?);
            // The upper half of `u128` is negative here, so it is ordered with its sign bit flipped.
            let flip = if int.bytes == 16 && !int.signed { i128::MIN } else { 0 };
            let min = low.map_or(int.min ^ flip, |low| (low ^ flip).max(int.min ^ flip));
            let max = high.map_or(int.max ^ flip, |high| (high ^ flip).min(int.max ^ flip));
            (int.min, int.max) = (min ^ flip, max ^ flip);
            Some(min <= max && int.contains(int.simplest()))
        }
        Form::Char(chars) | Form::Text(chars) => {
            let code =
                |end: Option<i128>, open| end.map_or(Some(open), |end| char::from_u32(end.try_into().ok()?));
            let ends = code(whole(low, 1, true)?, chars.min).zip(code(whole(high, -1, true)?, chars.max));
            *chars = ends.map_or(*chars, |(min, max)| CharForm { min, max });
            Some(ends.is_some_and(|(min, max)| min <= max))
        }
        Form::Float(float) => {
            let real = |bound, open: f64| {
                let (Bound::Included(end) | Bound::Excluded(end)) = bound else { return Some(open) };
                let end = match end {
                    RangeEnd::Int(end) => end as f64,
                    RangeEnd::Float(end) => end,
                    RangeEnd::Char(_) => return None,
                };
                Some(match (matches!(bound, Bound::Excluded(_)), open < 0.0, float.single) {
                    (false, _, true) => (end as f32).into(),
                    (false, _, false) => end,
                    (true, true, true) => (end as f32).next_up().into(),
                    (true, true, false) => end.next_up(),
                    (true, false, true) => (end as f32).next_down().into(),
                    (true, false, false) => end.next_down(),
                })
            };
            let (low, high) = (real(low, f64::NEG_INFINITY)?, real(high, f64::INFINITY)?);
            float.range = Some((low, high));
            Some(low <= high)
        }
        _ => None,
    }
}

/// A function that `with` accepts. `Form` tells the two kinds apart.
#[diagnostic::on_unimplemented(
    message = "`with` needs a function that makes `{T}`",
    note = "write `fn(input: U) -> {T}` for any `U` that Mica can draw, or `fn(&mut Unstructured) -> arbitrary::Result<{T}>`"
)]
pub trait Maker<Form, T> {
    /// Whether it returns a `Result`, which a printed call unwraps.
    const IS_FALLIBLE: bool;
    /// The shape of its argument.
    fn input() -> Shape;
    /// Calls it.
    fn make(&self, data: &Data) -> Option<T>;
}

impl<U: Value, T, F: Fn(U) -> T> Maker<(U,), T> for F {
    const IS_FALLIBLE: bool = false;
    fn input() -> Shape {
        U::shape()
    }
    fn make(&self, data: &Data) -> Option<T> {
        Some(self(U::from_data(data)))
    }
}

impl<T, F: Fn(&mut Unstructured<'_>) -> arbitrary::Result<T>> Maker<(), T> for F {
    const IS_FALLIBLE: bool = true;
    fn input() -> Shape {
        bytes_shape().respelled(|bytes, value| {
            let unstructured = value.paths.path("mica_fuzz::arbitrary::Unstructured");
            Expr::call(format!("{unstructured}::new"), [bytes]).borrowed_mut()
        })
    }
    fn make(&self, data: &Data) -> Option<T> {
        self(&mut Unstructured::new(&bytes_of(data))).ok()
    }
}

/// An argument that the user's function makes.
pub struct With<T> {
    input: fn() -> Shape,
    is_fallible: bool,
    make: Box<Make<T>>,
}

type Make<T> = dyn Fn(&Data) -> Option<T> + Send + Sync;

/// How to write what a `with` function made.
pub enum Made<T> {
    /// As a literal.
    Literal(Shape, fn(&T) -> Data),
    /// As a call, with the value in a comment.
    Commented(fn(&T) -> &dyn Debug),
    /// As a call.
    Call,
}

impl<T: 'static> With<T> {
    /// The adapter for `function`.
    pub fn new<F: Maker<Form, T> + Send + Sync + 'static, Form>(function: F) -> Self {
        Self { input: F::input, is_fallible: F::IS_FALLIBLE, make: Box::new(move |data| function.make(data)) }
    }

    /// Its shape. `module` and `path` say where the function is.
    pub fn shape(self, made: Made<T>, module: &'static str, path: &'static str) -> Shape {
        (self.input)().respelled(move |input, value| {
            let mut call = Expr::call(value.paths.written(module, path), [input]);
            if self.is_fallible {
                call = call.method("unwrap", []);
            }
            let mut is_computed = false;
            value.data.visit(&mut |data| is_computed |= matches!(data, Data::Stride(_) | Data::Earlier(_)));
            if is_computed {
                return call;
            }
            match (&made, (self.make)(value.data)) {
                (Made::Literal(shape, to_data), Some(made)) => value.paths.value(shape, &to_data(&made)),
                (Made::Commented(show), Some(made)) => call.commented(format!("{:?}", show(&made))),
                _ => call,
            }
        })
    }
}

impl<T> Build<'_> for With<T> {
    type Out = T;
    type Store = ();
    fn build(&self, data: &Data, _: &mut ()) -> T {
        (self.make)(data).unwrap_or_else(|| reject())
    }
}
