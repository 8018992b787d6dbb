//! Arguments that change with each iteration of a loop.

use super::{Form, Grid, IntForm};

/// `start + step * iteration`, wrapped into the argument's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stride {
    pub(crate) start: i128,
    pub(crate) step: i128,
}

impl Stride {
    /// The integer type that a stride over `form` counts in. Over a string, or a float with no range, it is `i32`.
    pub(crate) fn counter(form: &Form) -> IntForm {
        match form {
            Form::Int(int) => *int,
            _ if form.grid().is_some() => Grid::POSITION,
            _ => IntForm::new("i32", 4, i32::MIN.into(), i32::MAX.into()),
        }
    }

    /// The number that the stride comes to in this iteration, before it is wrapped.
    pub(crate) fn at(self, iteration: u32) -> i128 {
        self.start.wrapping_add(self.step.wrapping_mul(iteration.into()))
    }

    /// The same stride, starting from its value in this iteration.
    pub(crate) fn skipping(self, iteration: u32, form: &Form) -> Self {
        Self { start: self.at(iteration), ..self }.reduced(form)
    }

    /// The same stride as it is stored: its start has the counter's type, and its step is signed and as wide.
    pub(crate) fn reduced(self, form: &Form) -> Self {
        let counter = Self::counter(form);
        let signed = IntForm { signed: true, ..counter };
        Self { start: counter.cast(self.start), step: signed.cast(self.step) }
    }
}
