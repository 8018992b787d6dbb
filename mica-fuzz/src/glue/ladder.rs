//! Picks the plan for a concrete type by the traits that it has, so that aliases work.
//!
//! Each rung dereferences to the one below. A method call takes the first rung whose bounds hold.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Deref;

use arbitrary::Arbitrary;

use super::argument::{Borrowed, Build, Describe, Many, Owned, Slice, Text};
use super::closure::{Digest, Integer, Key};
use super::foreign::Foreign;
use super::invariant::{Holds, Verdict};
use super::iterator::Iterate;
use super::narrow::Made;
use super::nested::{Fallible, Optional};
use super::place::Place;
use super::result::{At, ByKind, Equal, Hidden, Look, Plain, Show, Viewed};
use crate::exec::Compare;
use crate::exec::{Call, reject};
use crate::model::View;
use crate::model::{Data, Shape, Value};

/// Rung `N` of the ladder for `T`.
pub struct Rung<T: ?Sized, const N: u8 = 0>(PhantomData<T>);

/// The top of the ladder for `T`.
pub const fn of<T: ?Sized>() -> Rung<T> {
    Rung(PhantomData)
}

macro_rules! steps {
    ($($from:literal $to:literal),*) => {$(
        impl<T: ?Sized> Deref for Rung<T, $from> {
            type Target = Rung<T, $to>;
            fn deref(&self) -> &Self::Target {
                &Rung(PhantomData)
            }
        }
    )*};
}
steps!(0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7);

/// Writes one ladder: for each rung, the types that stop there and what they get.
macro_rules! ladder {
    ($method:ident: $($rung:literal [$($generics:tt)*] $type:ty => $plan:ty = $make:expr;)*) => {$(
        impl<$($generics)*> Rung<$type, $rung> {
            #[doc(hidden)]
            #[inline]
            pub fn $method(&self) -> $plan {
                $make
            }
        }
    )*};
}

ladder! { argument:
    0 [T: Value] T => Owned<T> = Owned(PhantomData);
    1 [T: for<'a> Arbitrary<'a> + Debug] T => Foreign<T> = Foreign(PhantomData);
    7 [T] T => NoArgument<T> = NoArgument(PhantomData);
}

// For an alias with a lifetime, which may hide a reference.
ladder! { borrowing_argument:
    0 [] &str => Text = Text;
    1 [T: Value] &[T] => Slice<Owned<T>> = Slice(Many(Owned(PhantomData)));
    2 [T: Value] &T => Borrowed<Owned<T>> = Borrowed(Owned(PhantomData));
    3 [T: Value] T => Owned<T> = Owned(PhantomData);
    7 [T] T => NoArgument<T> = NoArgument(PhantomData);
}

// Only says whether a `&mut T` can be both made and compared, so that one which cannot is one error.
ladder! { lent:
    0 [T: Value + Compare] T => () = ();
    1 [T: Value + PartialEq + Debug] T => () = ();
    2 [T: for<'a> Arbitrary<'a> + PartialEq + Debug] T => () = ();
    7 [T] T => NoLoan<T> = NoLoan(PhantomData);
}

ladder! { made:
    0 [T: Value] T => Made<T> = Made::Literal(T::shape(), T::to_data);
    1 [T: Debug] T => Made<T> = Made::Commented(|value| value);
    7 [T] T => Made<T> = Made::Call;
}

ladder! { key:
    0 [T: Integer] T => Key<T> = Key(PhantomData);
    7 [T: ?Sized] T => Digest<T> = Digest(PhantomData);
}

// A result is taken apart in two stages, so that an alias of `Result` still gets a plan for each half.
ladder! { outer:
    0 [T: Compare] T => Whole<Plain<T>> = Whole(Plain(PhantomData));
    1 [T: PartialEq + Debug] T => Whole<Equal<PhantomData<T>>> = Whole(Equal(PhantomData));
    2 [] std::io::Error => Whole<ByKind> = Whole(ByKind);
    3 [T, E] Result<T, E> => InResult<T, E> = InResult(PhantomData);
    4 [T] Option<T> => InOption<T> = InOption(PhantomData);
    5 [T: DoubleEndedIterator] T => InIterator<T::Item, true> = InIterator(PhantomData, is_hashed::<T>());
    6 [T: Iterator] T => InIterator<T::Item, false> = InIterator(PhantomData, is_hashed::<T>());
    7 [T] T => Whole<NoResult<T>> = Whole(NoResult(PhantomData));
}

ladder! { inner:
    0 [T: Value + Clone + PartialEq + Debug] &mut T => Place<T> = Place(PhantomData);
    1 [T: Compare] T => Plain<T> = Plain(PhantomData);
    2 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    3 [] std::io::Error => ByKind = ByKind;
    7 [T] T => NoResult<T> = NoResult(PhantomData);
}

ladder! { place:
    0 [T: Value + Clone + PartialEq + Debug] &mut T => Place<T> = Place(PhantomData);
    1 [T: Value + Clone + PartialEq + Debug] &mut [T] => Place<[T]> = Place(PhantomData);
    2 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    7 [T] T => NoResult<T> = NoResult(PhantomData);
}

ladder! { error:
    0 [T: Compare] T => Plain<T> = Plain(PhantomData);
    1 [T: PartialEq + Debug] T => Equal<PhantomData<T>> = Equal(PhantomData);
    2 [] std::io::Error => ByKind = ByKind;
    3 [T: Debug] T => Show<T> = Show(T::fmt);
    7 [T] T => Hidden = Hidden;
}

ladder! { verdict:
    0 [T: Verdict] T => Holds<T> = Holds(PhantomData);
    7 [T] T => NoResult<T, Holds<T>> = NoResult(PhantomData);
}

ladder! { shown:
    0 [T: Debug] T => Show<T> = Show(T::fmt);
    7 [T] T => Show<T> = Show(|_, out| out.write_str("_"));
}

/// The first stage of the plan for a concrete result.
pub trait Outer: Sized {
    /// The type inside it, or `()`.
    type Inner;
    /// Its error type, or `()`.
    type Error;
    /// The whole plan.
    type Plan<P, Q>;

    /// The ladders for the types inside it.
    #[inline]
    fn parts(&self) -> (Rung<Self::Inner>, Rung<Self::Error>) {
        (of(), of())
    }

    /// Completes it.
    fn with<P, Q>(self, inner: P, error: Q) -> Self::Plan<P, Q>;
}

/// A result that needs no second stage.
pub struct Whole<P>(P);
/// A `Result` whose halves need different plans.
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
    ($([$($generics:tt)*] $type:ty: $inner:ty, $error:ty => $plan:ty = |$this:pat_param, $p:pat_param, $q:pat_param| $make:expr;)*) => {$(
        impl<$($generics)*> Outer for $type {
            type Inner = $inner;
            type Error = $error;
            type Plan<P, Q> = $plan;
            #[inline]
            fn with<P, Q>(self, $p: P, $q: Q) -> $plan {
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

impl<T> Describe for NoArgument<T> {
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

impl<T, Wanted> Viewed for NoResult<T, Wanted> {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<T, Wanted> Look<T> for NoResult<T, Wanted> {
    type Seen = Hidden;
    fn look(&self, _: T, _: At, _: &mut Call<'_>) -> Hidden {
        Hidden
    }
}

/// The foot of the ladder for `&mut` arguments.
pub struct NoLoan<T>(PhantomData<T>);

/// No type has it: asking for it is how an unsupported `&mut` argument becomes an error.
#[diagnostic::on_unimplemented(
    message = "Mica cannot make a `&mut {Self}` and compare it after the call",
    label = "unsupported argument",
    note = "derive `Debug`, `PartialEq` and `mica_fuzz::Value` for the type, or mark the method `#[mica(skip)]`"
)]
pub trait Lendable {}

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

/// Lets through any plan but the foot of a ladder, whose own method of this name comes first.
pub trait Supported: Sized {
    /// The plan itself.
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

impl<T> NoLoan<T> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: Lendable,
    {
        self
    }
}

impl<T> NoResult<T, Holds<T>> {
    /// Cannot be called.
    pub fn supported(self) -> Self
    where
        T: Verdict,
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
