//! What an adapter for a result does.

use crate::exec::elements::traps;
use crate::exec::{Call, Compare};
use crate::model::{Cause, Var, View};

/// An adapter for a result, as the table of methods sees it.
pub trait ResultAdapter {
    /// How many variables the result may define.
    const SLOTS: usize = 0;
    /// How many result operations it takes: hidden arguments that say how to advance an iterator, say.
    const OPERATIONS: usize = 0;
    /// Describes the result.
    fn view(&self) -> View;
}

/// An adapter for a result of type `R`.
#[diagnostic::on_unimplemented(
    message = "Mica cannot look inside a result of type `{R}`",
    note = "an abstract type or an iterator may sit in `Option`, `Result`, `Vec`, `VecDeque`, `Box`, an array or a tuple"
)]
pub trait Inspect<R>: ResultAdapter {
    /// What is left to compare. It is the same type on both sides.
    type Seen: Compare;
    /// Takes the result apart.
    fn inspect(&self, result: R, offset: Offset, call: &mut Call<'_>) -> Self::Seen;
    /// Is shown a result that is the error of a `Result`. An adapter that does not compare it notes its variant.
    #[inline]
    fn note_error(&self, _error: &R, _call: &mut Call<'_>) {}
}

/// If a fault says to forget this iterator or guard, the items to take from it first. Forgetting changes nothing unless
/// `T` has a destructor.
#[inline]
pub(super) fn forgotten<T>() -> Option<i16> {
    if std::mem::needs_drop::<T>() { traps::meet(Cause::Forget) } else { None }
}

/// The first variable and the first result operation that belong to a part of a result.
#[derive(Clone, Copy)]
pub struct Offset {
    /// An item of a collection that is not kept has no variable.
    pub(super) slot: Option<usize>,
    pub(super) operation: usize,
}

impl Offset {
    /// The offset of the whole result.
    pub const START: Self = Self { slot: Some(0), operation: 0 };

    /// Defines the variable at this offset, if there is one.
    #[inline]
    pub(crate) fn define(self, call: &mut Call<'_>) -> Option<Var> {
        let slot = self.slot.filter(|&slot| slot < u8::MAX.into())?;
        Some(call.define(slot as u8))
    }

    /// The offset of the part that follows one with the adapter `P`.
    pub(super) fn after<P: ResultAdapter>(self) -> Self {
        Self { slot: self.slot.map(|slot| slot + P::SLOTS), operation: self.operation + P::OPERATIONS }
    }
}
