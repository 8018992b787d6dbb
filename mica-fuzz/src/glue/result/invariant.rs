//! The adapter for the result of an invariant.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::adapter::{Inspect, Offset, ResultAdapter};
use super::leaf::Hidden;
use crate::exec::{Call, Disagreement};
use crate::model::{Conversion, View};

/// What an invariant may return.
#[diagnostic::on_unimplemented(
    message = "an invariant cannot return `{Self}`",
    note = "return `bool` or a `Result`, or return nothing and panic"
)]
pub trait InvariantResult: Debug {
    /// How a printed program panics if the invariant is broken.
    const ASSERTION: Conversion;
    /// Whether the invariant holds.
    fn holds(&self) -> bool;
}

impl InvariantResult for () {
    const ASSERTION: Conversion = Conversion::Unchanged;
    fn holds(&self) -> bool {
        true
    }
}

impl InvariantResult for bool {
    const ASSERTION: Conversion = Conversion::Assert;
    fn holds(&self) -> bool {
        *self
    }
}

impl<T: Debug, E: Debug> InvariantResult for Result<T, E> {
    const ASSERTION: Conversion = Conversion::Unwrap;
    fn holds(&self) -> bool {
        self.is_ok()
    }
}

/// The result of an invariant.
pub struct Invariant<T>(pub PhantomData<T>);

impl<T: InvariantResult> ResultAdapter for Invariant<T> {
    fn view(&self) -> View {
        View::Converted(T::ASSERTION)
    }
}

impl<T: InvariantResult> Inspect<T> for Invariant<T> {
    type Seen = Hidden;
    fn inspect(&self, result: T, _: Offset, call: &mut Call<'_>) -> Hidden {
        if !result.holds() {
            call.breach(Disagreement::Invariant, format!("returned {result:?}"));
        }
        Hidden
    }
}
