//! Narrows a shape to the user's `#[mica(range = ..)]`.

use std::ops::{Bound, RangeBounds};

use crate::model::{CharForm, FloatForm, Form, IntForm, Shape};

/// An end of a `range`.
#[diagnostic::on_unimplemented(
    message = "`range` takes integers, floats or chars, and not `{Self}`",
    note = "use `with = path` to narrow an argument of another type"
)]
pub trait Limit: Copy {
    /// The end, with its type forgotten.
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
    /// Narrows every number in the shape to `range`; or, for a range of chars, every character.
    ///
    /// # Panics
    ///
    /// If that leaves no value, or there is nothing to narrow. `what` names the argument.
    pub fn within<T: Limit>(mut self, range: impl RangeBounds<T>, what: &str) -> Self {
        let low = range.start_bound().map(|end| end.end());
        let high = range.end_bound().map(|end| end.end());
        let mut applies = false;
        for_each_leaf(&mut self.form, &mut |form| {
            if let Some(remaining) = narrow(form, low, high) {
                assert!(remaining == Remaining::Some, "the `range` of {what} holds no value of its type");
                applies = true;
            }
        });
        assert!(applies, "{what} holds nothing that its `range` applies to: use `with = path` instead");
        self
    }
}

fn for_each_leaf(form: &mut Form, visit: &mut impl FnMut(&mut Form)) {
    match form {
        Form::List { item, .. } => for_each_leaf(&mut item.form, visit),
        Form::Record { fields, .. } => {
            for field in fields {
                for_each_leaf(&mut field.form, visit);
            }
        }
        Form::Choice(choice) => {
            for field in choice.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                for_each_leaf(&mut field.form, visit);
            }
        }
        leaf => visit(leaf),
    }
}

/// The values that a narrowed form still has.
#[derive(PartialEq)]
enum Remaining {
    Some,
    Nothing,
}

/// The way from an end of a range to its inside.
#[derive(Clone, Copy)]
enum Inward {
    Up = 1,
    Down = -1,
}

/// Gives `None` if the range is not for this form, as a range of chars is not for an integer.
fn narrow(form: &mut Form, low: Bound<RangeEnd>, high: Bound<RangeEnd>) -> Option<Remaining> {
    match form {
        Form::Int(int) => narrow_int(int, low, high),
        Form::Char(chars) | Form::Text(chars) => narrow_chars(chars, low, high),
        Form::Float(float) => narrow_float(float, low, high),
        _ => None,
    }
}

fn narrow_int(int: &mut IntForm, low: Bound<RangeEnd>, high: Bound<RangeEnd>) -> Option<Remaining> {
    let low = included_int(low, Inward::Up, int.min)?;
    let high = included_int(high, Inward::Down, int.max)?;
    // The upper half of `u128` is negative here, so its values are ordered with their sign bit flipped.
    let sign_flip = if int.bytes == 16 && !int.signed { i128::MIN } else { 0 };
    let rank = |value: &i128| value ^ sign_flip;
    int.min = std::cmp::max_by_key(int.min, low, rank);
    int.max = std::cmp::min_by_key(int.max, high, rank);
    if rank(&int.min) <= rank(&int.max) && int.contains(int.simplest()) {
        Some(Remaining::Some)
    } else {
        Some(Remaining::Nothing)
    }
}

/// The outermost integer that `bound` includes.
fn included_int(bound: Bound<RangeEnd>, inward: Inward, if_unbounded: i128) -> Option<i128> {
    match bound {
        Bound::Included(RangeEnd::Int(end)) => Some(end),
        Bound::Excluded(RangeEnd::Int(end)) => Some(end.saturating_add(inward as i128)),
        Bound::Unbounded => Some(if_unbounded),
        _ => None,
    }
}

fn narrow_chars(chars: &mut CharForm, low: Bound<RangeEnd>, high: Bound<RangeEnd>) -> Option<Remaining> {
    let low = included_code(low, Inward::Up, chars.min)?;
    let high = included_code(high, Inward::Down, chars.max)?;
    match (char::from_u32(low), char::from_u32(high)) {
        (Some(min), Some(max)) if min <= max => {
            *chars = CharForm { min, max };
            Some(Remaining::Some)
        }
        _ => Some(Remaining::Nothing),
    }
}

/// The outermost code that `bound` includes, which need not be that of a character.
fn included_code(bound: Bound<RangeEnd>, inward: Inward, if_unbounded: char) -> Option<u32> {
    match bound {
        Bound::Included(RangeEnd::Char(end)) => Some(end.into()),
        Bound::Excluded(RangeEnd::Char(end)) => Some(u32::from(end).wrapping_add_signed(inward as i32)),
        Bound::Unbounded => Some(if_unbounded.into()),
        _ => None,
    }
}

fn narrow_float(float: &mut FloatForm, low: Bound<RangeEnd>, high: Bound<RangeEnd>) -> Option<Remaining> {
    let low = included_float(low, Inward::Up, float)?;
    let high = included_float(high, Inward::Down, float)?;
    float.range = Some((low, high));
    if low <= high { Some(Remaining::Some) } else { Some(Remaining::Nothing) }
}

/// The outermost value of the type `float` that `bound` includes.
fn included_float(bound: Bound<RangeEnd>, inward: Inward, float: &FloatForm) -> Option<f64> {
    let end = match (bound, inward) {
        (Bound::Unbounded, Inward::Up) => return Some(f64::NEG_INFINITY),
        (Bound::Unbounded, Inward::Down) => return Some(f64::INFINITY),
        (Bound::Included(end) | Bound::Excluded(end), _) => end,
    };
    let end = match end {
        RangeEnd::Int(end) => end as f64,
        RangeEnd::Float(end) => end,
        RangeEnd::Char(_) => return None,
    };
    Some(match (bound, inward) {
        (Bound::Excluded(_), Inward::Up) if float.single => (end as f32).next_up().into(),
        (Bound::Excluded(_), Inward::Down) if float.single => (end as f32).next_down().into(),
        (Bound::Excluded(_), Inward::Up) => end.next_up(),
        (Bound::Excluded(_), Inward::Down) => end.next_down(),
        _ if float.single => (end as f32).into(),
        _ => end,
    })
}

#[cfg(test)]
mod tests {
    use crate::model::{Form, Value};

    #[test]
    fn an_integer_range_is_cut_to_the_type() {
        let Form::Int(int) = u8::shape().within(-5..200, "it").form else { panic!("not an integer") };
        assert_eq!((int.min, int.max), (0, 199));
        let Form::Int(int) = u128::shape().within(7u128.., "it").form else { panic!("not an integer") };
        assert_eq!((int.min, int.max as u128), (7, u128::MAX));
    }

    #[test]
    #[should_panic = "holds no value"]
    fn a_range_outside_the_type_is_refused() {
        u8::shape().within(300..400, "it");
    }
}
