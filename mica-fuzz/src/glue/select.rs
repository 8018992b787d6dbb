//! Picks the adapter for a concrete type by the traits that it has, so that aliases work.
//!
//! Each rung dereferences to the one below. A method call takes the first rung whose bounds hold.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

use arbitrary::Arbitrary;

use super::argument::{ArgumentAdapter, Borrowed, Build, Many, Owned, Slice, Text};
use super::closure::{Digest, Integer, Key};
use super::foreign::Foreign;
use super::invariant::{Invariant, InvariantResult};
use super::iterator::Iterate;
use super::narrow::Made;
use super::nested::{Fallible, Optional};
use super::place::Place;
use super::result::{ByKind, Equal, Hidden, Inspect, Offset, Plain, ResultAdapter, Show};
use crate::exec::Compare;
use crate::exec::{Call, reject};
use crate::model::View;
use crate::model::{Data, Shape, Value};

/// Rung `N` of the ladder for `T`.
pub struct Level<T: ?Sized, const N: u8 = 0>(PhantomData<T>);

/// The top of the ladder for `T`.
pub const fn select<T: ?Sized>() -> Level<T> {
    Level(PhantomData)
}

macro_rules! steps {
    ($($from:literal $to:literal),*) => {$(
        impl<T: ?Sized> Deref for Level<T, $from> {
            type Target = Level<T, $to>;
            fn deref(&self) -> &Self::Target {
                &Level(PhantomData)
            }
        }
    )*};
}
steps!(0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7);

/// Writes one ladder: for each rung, the types that stop there and what they get.
macro_rules! specialize {
    ($method:ident: $($level:literal [$($generics:tt)*] $type:ty => $adapter:ty = $make:expr;)*) => {$(
        impl<$($generics)*> Level<$type, $level> {
            #[doc(hidden)]
            #[inline]
            pub fn $method(&self) -> $adapter {
                $make
            }
        }
    )*};
}

specialize! { argument:
    0 [T: Value] T => Owned<T> = Owned(PhantomData);
    1 [T: for<'a> Arbitrary<'a> + Debug] T => Foreign<T> = Foreign(PhantomData);
    7 [T] T => NoArgument<T> = NoArgument(PhantomData);
}

// For an alias with a lifetime, which may hide a reference.
specialize! { borrowing_argument:
    0 [] &str => Text = Text;
    1 [T: Value] &[T] => Slice<Owned<T>> = Slice(Many(Owned(PhantomData)));
    2 [T: Value] &T => Borrowed<Owned<T>> = Borrowed(Owned(PhantomData));
    3 [T: Value] T => Owned<T> = Owned(PhantomData);
    7 [T] T => NoArgument<T> = NoArgument(PhantomData);
}

// Only says whether a `&mut T` can be both made and compared, so that one which cannot is one error.
specialize! { out_parameter:
    0 [T: Value + Compare] T => () = ();
    1 [T: Value + PartialEq + Debug] T => () = ();
    2 [T: for<'a> Arbitrary<'a> + PartialEq + Debug] T => () = ();
    7 [T] T => NoOutParameter<T> = NoOutParameter(PhantomData);
}

specialize! { made:
    0 [T: Value] T => Made<T> = Made::Literal(T::shape(), T::to_data);
    1 [T: Debug] T => Made<T> = Made::Commented(|value| value);
    7 [T] T => Made<T> = Made::Call;
}

specialize! { key:
    0 [T: Integer] T => Key<T> = Key(PhantomData);
    7 [T: ?Sized] T => Digest<T> = Digest(PhantomData);
}

// A result is taken apart in two stages, so that an alias of `Result` still gets an adapter for each half.
specialize! { outer:
    0 [T: Compare] T => Whole<Plain<T>> = Whole(Plain(PhantomData));
    1 [T: PartialEq + Debug] T => Whole<Equal<PhantomData<T>>> = Whole(Equal(PhantomData));
    2 [] std::io::Error => Whole<ByKind> = Whole(ByKind);
    3 [T, E] Result<T, E> => InResult<T, E> = InResult(PhantomData);
    4 [T] Option<T> => InOption<T> = InOption(PhantomData);
    5 [T: DoubleEndedIterator] T => InIterator<T::Item, true> = InIterator(PhantomData, is_hashed::<T>());
    6 [T: Iterator] T => InIterator<T::Item, false> = InIterator(PhantomData, is_hashed::<T>());
    7 [T] T => Whole<NoResult<T>> = Whole(NoResult(PhantomData));
}

specialize! { inner:
    0 [T: Value + Clone + PartialEq + Debug] &mut T => Place<T> = Place(PhantomData);
    1 [T: Compare] T => Plain<T> = Plain(PhantomData);
    2 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    3 [] std::io::Error => ByKind = ByKind;
    7 [T] T => NoResult<T> = NoResult(PhantomData);
}

specialize! { place:
    0 [T: Value + Clone + PartialEq + Debug] &mut T => Place<T> = Place(PhantomData);
    1 [T: Value + Clone + PartialEq + Debug] &mut [T] => Place<[T]> = Place(PhantomData);
    2 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    7 [T] T => NoResult<T> = NoResult(PhantomData);
}

specialize! { error:
    0 [T: Compare] T => Plain<T> = Plain(PhantomData);
    1 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    2 [] std::io::Error => ByKind = ByKind;
    3 [T: Debug] T => Show<T> = Show(T::fmt);
    7 [T] T => Hidden = Hidden;
}

specialize! { invariant:
    0 [T: InvariantResult] T => Invariant<T> = Invariant(PhantomData);
    7 [T] T => NoResult<T, Invariant<T>> = NoResult(PhantomData);
}

specialize! { shown:
    0 [T: Debug] T => Show<T> = Show(T::fmt);
    7 [T] T => Show<T> = Show(|_, out| out.write_str("_"));
}

/// The first stage of the adapter for a concrete result.
pub trait Outer: Sized {
    /// The type inside it, or `()`.
    type Inner;
    /// Its error type, or `()`.
    type Error;
    /// The whole adapter.
    type Adapter<P, Q>;

    /// The ladders for the types inside it.
    #[inline]
    fn parts(&self) -> (Level<Self::Inner>, Level<Self::Error>) {
        (select(), select())
    }

    /// Completes it.
    fn with<P, Q>(self, inner: P, error: Q) -> Self::Adapter<P, Q>;
}

/// A result that needs no second stage.
pub struct Whole<P>(P);
/// A `Result` whose halves need different adapters.
pub struct InResult<T, E>(PhantomData<(T, E)>);
/// An `Option` of something that has no `==`.
pub struct InOption<T>(PhantomData<T>);
/// A concrete iterator over `T`, and whether its order is ignored.
pub struct InIterator<T, const DOUBLE_ENDED: bool>(PhantomData<T>, bool);

/// Whether `T` iterates over one of the standard hashed collections, whose order differs between any two.
fn is_hashed<T>() -> bool {
    std::any::type_name::<T>().contains("std::collections::hash::")
}

macro_rules! outer {
    ($([$($generics:tt)*] $type:ty: $inner:ty, $error:ty => $adapter:ty = |$this:pat_param, $p:pat_param, $q:pat_param| $make:expr;)*) => {$(
        impl<$($generics)*> Outer for $type {
            type Inner = $inner;
            type Error = $error;
            type Adapter<P, Q> = $adapter;
            #[inline]
            fn with<P, Q>(self, $p: P, $q: Q) -> $adapter {
                let $this = self;
                $make
            }
        }
    )*};
}
outer! {
    [W] Whole<W>: (), () => W = |whole, _, _| whole.0;
    [T, E] InResult<T, E>: T, E => Fallible<P, Q> = |_, inner, error| Fallible(inner, error);
    [T] InOption<T>: T, () => Optional<P> = |_, inner, _| Optional(inner);
    [T, const D: bool] InIterator<T, D>: T, () => Iterate<P, D> = |iter, inner, _| Iterate(inner, iter.1);
}

/// The foot of the ladder for arguments. It builds, so that [`Supported`] gives the only error.
pub struct NoArgument<T>(PhantomData<T>);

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

/// The foot of the ladder for results. It looks, so that [`Supported`] gives the only error.
pub struct NoResult<T, Wanted = ()>(PhantomData<(T, Wanted)>);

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

/// The foot of the ladder for `&mut` arguments.
pub struct NoOutParameter<T>(PhantomData<T>);

/// No type has it: asking for it is how an unsupported `&mut` argument becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make a `&mut {Self}` and compare it after the call",
    label = "unsupported argument",
    note = "derive `Debug`, `PartialEq` and `mica_fuzz::Value` for the type, or mark the method `#[mica(skip)]`"
)]
pub trait OutParameter {}

/// No type has it: asking for it is how an unsupported argument becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make arguments of type `{Self}`",
    label = "unsupported argument",
    note = "add `#[derive(mica_fuzz::Value)]` to the type, give it `Arbitrary` and `Debug`, or make it with `#[mica(with = path)]`"
)]
pub trait Drawable {}

/// No type has it: asking for it is how an unsupported result becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot compare results of type `{Self}`",
    label = "unsupported result",
    note = "derive `PartialEq` and `Debug` for the type, or mark the method `#[mica(compare = path)]`",
    note = "for an entry or a guard, do the whole operation in one method, or mark the method `#[mica(skip)]`"
)]
pub trait Comparable {}

/// Lets through any adapter but the foot of a ladder, whose own method of this name comes first.
pub trait Supported: Sized {
    /// The adapter itself.
    fn supported(self) -> Self {
        self
    }
}

impl<P> Supported for P {}

impl<T> NoArgument<T> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: Drawable,
    {
        self
    }
}

impl<T> NoOutParameter<T> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: OutParameter,
    {
        self
    }
}

impl<T> NoResult<T, Invariant<T>> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: InvariantResult,
    {
        self
    }
}

impl<T> NoResult<T> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: Comparable,
    {
        self
    }
}
