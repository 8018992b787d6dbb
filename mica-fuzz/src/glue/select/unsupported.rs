//! The adapters of the last level, and the compile errors that they turn into.
//!
//! Each of these adapters works in a call, so that the table's one use of `supported` gives the only error.

use std::cell::Cell;
use std::marker::PhantomData;

use crate::exec::{Call, reject};
use crate::glue::argument::{ArgumentAdapter, Build};
use crate::glue::result::{Hidden, Inspect, Invariant, InvariantResult, Offset, ResultAdapter};
use crate::model::{Data, MethodInfo, Shape, Value, View};

/// The adapter for an argument that Mica cannot make.
pub struct NoArgument<T>(pub(super) PhantomData<T>);

impl<T> ArgumentAdapter for NoArgument<T> {
    fn shape(&self) -> Shape {
        <()>::shape()
    }
}

impl<T> Build<'_> for NoArgument<T> {
    type Out = T;
    type Store = ();
    fn build(&self, _: &Data, _: &mut ()) -> T {
        reject()
    }
}

/// The adapter for a result that Mica cannot compare, or that is not what `Wanted` needs.
pub struct NoResult<T, Wanted = ()>(pub(super) PhantomData<(T, Wanted)>);

impl<T, Wanted> ResultAdapter for NoResult<T, Wanted> {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<T, Wanted> Inspect<T> for NoResult<T, Wanted> {
    type Seen = Hidden;
    fn inspect(&self, _: T, _: Offset, _: &mut Call<'_>) -> Hidden {
        Hidden
    }
}

/// The adapter for a `&mut` argument that Mica cannot both make and compare.
pub struct NoOutParameter<T>(pub(super) PhantomData<T>);

/// No type has this trait. Asking for it is how an unsupported `&mut` argument becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make a `&mut {Self}` and compare it after the call",
    label = "unsupported argument",
    note = "derive `Debug`, `PartialEq` and `mica_fuzz::Value` for the type, or mark the method `#[mica(skip)]`"
)]
pub trait OutParameter {}

/// No type has this trait. Asking for it is how an unsupported argument becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make arguments of type `{Self}`",
    label = "unsupported argument",
    note = "add `#[derive(mica_fuzz::Value)]` to the type, give it `Arbitrary` and `Debug`, or make it with `#[mica(with = path)]`"
)]
pub trait Drawable {}

/// No type has this trait. Asking for it is how an unsupported result becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot compare results of type `{Self}`",
    label = "unsupported result",
    note = "derive `PartialEq` and `Debug` for the type, or mark the method `#[mica(compare = path)]`",
    note = "for an entry or a guard, return an associated type, such as `type Entry<'a> where Self: 'a;`"
)]
pub trait Comparable {}

/// Lets through any adapter but those above, whose inherent method of this name takes precedence.
pub trait Supported: Sized {
    /// The adapter itself.
    fn supported(self) -> Self {
        self
    }

    /// As `supported`, for an optional method. The adapters above fail the trial, and give no error.
    fn tried(self, _: &Trial) -> Self {
        self
    }
}

impl<P> Supported for P {}

/// Finds out whether all the types of an optional method are supported.
#[derive(Default)]
pub struct Trial {
    has_failed: Cell<bool>,
}

impl Trial {
    /// `method`, with no weight if it has failed.
    pub fn conclude(&self, method: MethodInfo) -> MethodInfo {
        if self.has_failed.get() { MethodInfo { weight: 0, ..method } } else { method }
    }
}

impl<T> NoArgument<T> {
    /// Fails the trial.
    pub fn tried(self, trial: &Trial) -> Self {
        trial.has_failed.set(true);
        self
    }
}

impl<T> NoResult<T> {
    /// Fails the trial.
    pub fn tried(self, trial: &Trial) -> Self {
        trial.has_failed.set(true);
        self
    }
}

impl<T> NoArgument<T> {
    /// Its bound never holds, which is the error.
    pub fn supported(self) -> Self
    where
        T: Drawable,
    {
        self
    }
}

impl<T> NoOutParameter<T> {
    /// Its bound never holds, which is the error.
    pub fn supported(self) -> Self
    where
        T: OutParameter,
    {
        self
    }
}

impl<T> NoResult<T, Invariant<T>> {
    /// Its bound never holds, which is the error.
    pub fn supported(self) -> Self
    where
        T: InvariantResult,
    {
        self
    }
}

impl<T> NoResult<T> {
    /// Its bound never holds, which is the error.
    pub fn supported(self) -> Self
    where
        T: Comparable,
    {
        self
    }
}
