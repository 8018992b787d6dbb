//! Finds the adapter for a container that goes by an alias, such as `io::Result<Self>`.

use std::collections::VecDeque;

use super::collection::Items;
use super::nested::{Fallible, Optional, Unboxed};

/// A type with one parameter that Mica can look inside, whatever alias it goes by.
#[diagnostic::on_unimplemented(
    message = "Mica cannot look inside `{Self}` for an abstract type or an iterator",
    note = "return it in `Option`, `Result`, `Vec`, `VecDeque`, `Box`, an array or a tuple, or mark the method `#[mica(skip)]`"
)]
pub trait Container {
    /// The container's error type, or `()`.
    type Error;
    /// The adapter for the container, given those for its parameter and its error.
    type Adapter<P, Q>;
    /// Joins the adapters for its parameter and its error type.
    fn adapter<P, Q>(inner: P, error: Q, unordered: bool) -> Self::Adapter<P, Q>;
}

/// Stands for the parameter of a [`Container`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameter;

impl Container for Option<Parameter> {
    type Error = ();
    type Adapter<P, Q> = Optional<P>;
    fn adapter<P, Q>(inner: P, _: Q, _: bool) -> Optional<P> {
        Optional(inner)
    }
}

impl<E> Container for Result<Parameter, E> {
    type Error = E;
    type Adapter<P, Q> = Fallible<P, Q>;
    fn adapter<P, Q>(inner: P, error: Q, _: bool) -> Fallible<P, Q> {
        Fallible(inner, error)
    }
}

impl Container for Box<Parameter> {
    type Error = ();
    type Adapter<P, Q> = Unboxed<P>;
    fn adapter<P, Q>(inner: P, _: Q, _: bool) -> Unboxed<P> {
        Unboxed(inner)
    }
}

impl Container for Vec<Parameter> {
    type Error = ();
    type Adapter<P, Q> = Items<P>;
    fn adapter<P, Q>(inner: P, _: Q, unordered: bool) -> Items<P> {
        Items(inner, unordered)
    }
}

impl Container for VecDeque<Parameter> {
    type Error = ();
    type Adapter<P, Q> = Items<P>;
    fn adapter<P, Q>(inner: P, _: Q, unordered: bool) -> Items<P> {
        Items(inner, unordered)
    }
}
