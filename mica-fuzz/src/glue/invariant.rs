//! The plan for the result of an invariant.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::result::{At, Hidden, Look, Viewed};
use crate::exec::{Call, Disagreement};
use crate::model::View;

/// What an invariant may return.
#[diagnostic::on_unimplemented(
    message = "an invariant cannot return `{Self}`",
    note = "return `bool` or a `Result`, or return nothing and panic"
)]
pub trait Verdict: Debug {
    /// Source that panics if `{}` says that the invariant is broken.
    const ASSERTION: &str;
    /// Whether the invariant holds.
    fn holds(&self) -> bool;
}

impl Verdict for () {
    const ASSERTION: &str = "{}";
    fn holds(&self) -> bool {
        true
    }
}

impl Verdict for bool {
    const ASSERTION: &str = "assert!({})";
    fn holds(&self) -> bool {
        *self
    }
}

impl<T: Debug, E: Debug> Verdict for Result<T, E> {
    const ASSERTION: &str = "{}.unwrap()";
    fn holds(&self) -> bool {
        self.is_ok()
    }
}

/// The result of an invariant.
pub struct Holds<T>(pub PhantomData<T>);

impl<T: Verdict> Viewed for Holds<T> {
    fn view(&self) -> View {
        View::Converted(T::ASSERTION)
    }
}

impl<T: Verdict> Look<T> for Holds<T> {
    type Seen = Hidden;
    fn look(&self, verdict: T, _: At, call: &mut Call<'_>) -> Hidden {
        if !verdict.holds() {
            call.breach(Disagreement::Invariant, format!("returned {verdict:?}"));
        }
        Hidden
    }
}
