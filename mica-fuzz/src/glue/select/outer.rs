//! The first of the two stages in which the adapter for a concrete result is selected.

use std::marker::PhantomData;

use super::level::{Level, select};
use crate::glue::result::{Fallible, Iterate, Optional};

/// The first stage of the adapter for a concrete result.
pub trait Outer: Sized {
    /// The type inside the result, or `()`.
    type Inner;
    /// The error type, or `()`.
    type Error;
    /// The whole adapter.
    type Adapter<P, Q>;

    /// The first levels for the inner type and for the error type.
    #[inline]
    fn parts(&self) -> (Level<Self::Inner>, Level<Self::Error>) {
        (select(), select())
    }

    /// Completes the adapter with those that were selected for the parts.
    fn with<P, Q>(self, inner: P, error: Q) -> Self::Adapter<P, Q>;
}

/// A result that needs no second stage.
pub struct Whole<P>(pub(super) P);
/// A `Result` whose halves need different adapters.
pub struct InResult<T, E>(pub(super) PhantomData<(T, E)>);
/// An `Option` of something that has no `==`.
pub struct InOption<T>(pub(super) PhantomData<T>);
/// A concrete iterator over `T`, and whether its order is ignored.
pub struct InIterator<T, const DOUBLE_ENDED: bool>(pub(super) PhantomData<T>, pub(super) bool);

impl<W> Outer for Whole<W> {
    type Inner = ();
    type Error = ();
    type Adapter<P, Q> = W;
    #[inline]
    fn with<P, Q>(self, _: P, _: Q) -> W {
        self.0
    }
}

impl<T, E> Outer for InResult<T, E> {
    type Inner = T;
    type Error = E;
    type Adapter<P, Q> = Fallible<P, Q>;
    #[inline]
    fn with<P, Q>(self, inner: P, error: Q) -> Fallible<P, Q> {
        Fallible(inner, error)
    }
}

impl<T> Outer for InOption<T> {
    type Inner = T;
    type Error = ();
    type Adapter<P, Q> = Optional<P>;
    #[inline]
    fn with<P, Q>(self, inner: P, _: Q) -> Optional<P> {
        Optional(inner)
    }
}

impl<T, const DOUBLE_ENDED: bool> Outer for InIterator<T, DOUBLE_ENDED> {
    type Inner = T;
    type Error = ();
    type Adapter<P, Q> = Iterate<P, DOUBLE_ENDED>;
    #[inline]
    fn with<P, Q>(self, inner: P, _: Q) -> Iterate<P, DOUBLE_ENDED> {
        Iterate(inner, self.1)
    }
}
