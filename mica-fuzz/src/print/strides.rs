//! Writes a stride, which is an argument that changes on each iteration, in terms of the loop's counter.

use std::cell::Cell;

use super::literals::{as_str, float_type, int_literal};
use crate::model::{FloatForm, Form, Grid, IntForm, Stride};
use crate::syntax::BinaryOp::{Add, Mul, Sub};
use crate::syntax::{Expr, Literal};

/// The type in which the stride of a float or a string is computed.
const I32: IntForm = IntForm::new("i32", 4, i32::MIN as i128, i32::MAX as i128);

/// The counter of one loop.
pub(super) struct Counter {
    iterations: u32,
    /// The type that the compiler infers for the counter, from its first use without a cast.
    inferred_type: Cell<Option<&'static str>>,
}

impl Counter {
    pub const NAME: &str = "i";

    pub fn new(iterations: u32) -> Self {
        Self { iterations, inferred_type: Cell::new(None) }
    }

    pub fn stride(&self, form: &Form, stride: Stride) -> Expr {
        if let Form::Float(float) = form
            && let Some(grid) = form.grid()
        {
            return self.grid_stride(*float, grid, stride);
        }
        match form {
            Form::Int(int) => self.int_stride(int, stride),
            Form::Float(float) => self.int_stride(&I32, stride).cast(float_type(*float)),
            _ => as_str(self.int_stride(&I32, stride).method("to_string", [])),
        }
    }

    /// Such as `(16 * i) as f64 * 0.25 - 100.0`. An `f32` is computed as an `f64` too, as the executor does.
    fn grid_stride(&self, float: FloatForm, grid: Grid, stride: Stride) -> Expr {
        let number = |value| Expr::Literal(Literal::F64(value));
        let mut point =
            self.int_stride(&Grid::POSITION, stride).cast("f64").binary(Mul, number(grid.spacing));
        if grid.origin != 0.0 {
            point = point.binary(if grid.origin < 0.0 { Sub } else { Add }, number(grid.origin.abs()));
        }
        if float.single { point.cast("f32") } else { point }
    }

    fn int_stride(&self, int: &IntForm, stride: Stride) -> Expr {
        if self.stays_in_range(int, stride) {
            linear(self.as_type(int), stride)
        } else {
            wrapped_into_range(wrapping(int, stride), int)
        }
    }

    /// Whether plain arithmetic can compute each value of `stride`: nothing overflows the type, and each value
    /// is one that the argument may take.
    fn stays_in_range(&self, int: &IntForm, Stride { start, step }: Stride) -> bool {
        let Some(distance) = step.checked_mul((self.iterations - 1).into()) else { return false };
        let Some(end) = start.checked_add(distance) else { return false };
        let fits = |value: i128| int.cast(value) == value && (int.signed || value >= 0);
        let magnitude_fits = |value: i128| value.checked_abs().is_some_and(fits);
        let type_holds_all = fits(start) && fits(end) && magnitude_fits(start) && magnitude_fits(distance);
        type_holds_all && int.contains(start) && int.contains(end)
    }

    /// The counter as an integer of type `int`.
    fn as_type(&self, int: &IntForm) -> Expr {
        let holds_iterations = int.cast(self.iterations.into()) == i128::from(self.iterations);
        if holds_iterations && self.inferred_type.get().is_none_or(|name| name == int.name) {
            self.inferred_type.set(Some(int.name));
            return Expr::variable(Self::NAME);
        }
        Expr::variable(Self::NAME).cast(int.name).parenthesized()
    }
}

/// Such as `2 * i + 5`.
fn linear(counter: Expr, Stride { start, step }: Stride) -> Expr {
    let scaled = if step.abs() == 1 { counter } else { Expr::int(step.abs()).binary(Mul, counter) };
    match start {
        _ if step < 0 => Expr::int(start).binary(Sub, scaled),
        0 => scaled.without_parentheses(),
        ..0 => scaled.binary(Sub, Expr::int(-start)),
        _ => scaled.binary(Add, Expr::int(start)),
    }
}

/// Such as `(i as u8).wrapping_mul(2).wrapping_add(5)`.
fn wrapping(int: &IntForm, Stride { start, step }: Stride) -> Expr {
    let mut value = Expr::variable(Counter::NAME).cast(int.name);
    if step != 1 {
        value = value.method("wrapping_mul", [int_literal(int, int.cast(step))]);
    }
    if start != 0 || step == 1 {
        value = value.method("wrapping_add", [int_literal(int, start)]);
    }
    value
}

/// Does to `value` what [`IntForm::wrap`] does.
fn wrapped_into_range(value: Expr, int: &IntForm) -> Expr {
    let spans_whole_type = int.span() == u128::MAX >> (128 - 8 * int.bytes);
    if spans_whole_type {
        return value;
    }
    let count = Expr::unsigned(int.span() + 1);
    if int.min == 0 {
        return value.method("rem_euclid", [count]);
    }
    let offset = value.cast("i128").binary(Sub, Expr::int(int.min));
    offset.method("rem_euclid", [count]).binary(Add, Expr::int(int.min)).cast(int.name)
}
