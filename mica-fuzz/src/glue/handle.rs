//! Returned handles, and how a harness finds out whether they have `==`.
//!
//! The derived calls are generic, and know only the bounds in the trait. `harness!` names the two types, so there
//! autoref specialization can see what their handles really implement.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::Deref;

use super::machine::Slots;
use super::result::{Inspect, Keep, Offset, ResultAdapter};
use crate::exec::{Call, Equality, Identity};
use crate::model::View;

/// A handle, which becomes a variable and leaves its identity to compare.
pub struct KeepHandle<'s, T>(pub &'s Slots<T>);

impl<T> ResultAdapter for KeepHandle<'_, T> {
    const SLOTS: usize = 1;
    fn view(&self) -> View {
        View::Abstract(self.0.kind)
    }
}

impl<T: 'static> Inspect<T> for KeepHandle<'_, T> {
    type Seen = Identity;
    fn inspect(&self, result: T, offset: Offset, call: &mut Call<'_>) -> Identity {
        let identity = call.identify(self.0.kind, &|equal, var| {
            let Ok(held) = self.0.cell(var).try_borrow() else { return false };
            held.as_ref().is_some_and(|held| equal(held, &result))
        });
        Keep(self.0).inspect(result, offset, call);
        identity
    }
    fn note_error(&self, error: &T, call: &mut Call<'_>) {
        Keep(self.0).note_error(error, call);
    }
}

/// Derived for a signature, where the abstract type at position `KIND` has `==` on the side of `S`.
pub trait HandleEquality<S, const KIND: u8> {
    /// That `==`.
    const EQUAL: Equality;
}

/// The [`Equality`] of `T`.
pub fn equal_handles<T: PartialEq + 'static>(first: &dyn Any, second: &dyn Any) -> bool {
    first.downcast_ref::<T>() == second.downcast_ref::<T>()
}

/// Asks for a [`HandleEquality`] of the signature `E`. Where there is none, the call falls through to `NoEquality`.
pub struct AskEquality<E, S, const KIND: u8>(pub PhantomData<fn() -> (E, S)>);

impl<E: HandleEquality<S, KIND>, S, const KIND: u8> AskEquality<E, S, KIND> {
    /// The handles have `==`.
    pub fn equality(&self) -> Option<Equality> {
        Some(E::EQUAL)
    }
}

impl<E, S, const KIND: u8> Deref for AskEquality<E, S, KIND> {
    type Target = NoEquality;
    fn deref(&self) -> &NoEquality {
        &NoEquality
    }
}

/// The answer for a type without `==`, or for a position that the signature has no type at.
pub struct NoEquality;

impl NoEquality {
    /// The handles have no `==`.
    pub fn equality(&self) -> Option<Equality> {
        None
    }
}
