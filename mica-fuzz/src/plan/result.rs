//! Plans that look at results: they keep the abstract values, and leave what can be compared.

use std::any::type_name;
use std::collections::VecDeque;
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use super::observe::{equal, same_multiset};
use super::{Class, Observe};
use crate::run::{Call, Disagreement, Slots};
use crate::signature::View;
use crate::value::{Kind, Value};

/// A plan for a result.
pub trait Viewed {
    /// How many variables it may define.
    const SLOTS: usize = 0;
    /// How many hidden arguments steer it.
    const STEERS: usize = 0;
    /// Its description.
    fn view(&self) -> View;
}

/// A plan for a result of type `R`.
#[diagnostic::on_unimplemented(
    message = "Mica cannot look inside a result of type `{R}`",
    note = "an abstract type or an iterator may sit in `Option`, `Result`, `Vec`, `VecDeque`, `Box`, an array or a tuple"
)]
pub trait Look<R>: Viewed {
    /// What is left to compare. It is the same type on both sides.
    type Seen: Observe;
    /// Takes the result apart.
    fn look(&self, result: R, at: At, call: &mut Call<'_>) -> Self::Seen;
}

/// The first variable and the first hidden argument that belong to a part of a result.
#[derive(Clone, Copy)]
pub struct At {
    /// `None` for an item of a collection that is not kept.
    pub(super) slot: Option<usize>,
    pub(super) steer: usize,
}

impl At {
    /// The whole result.
    pub const START: Self = Self { slot: Some(0), steer: 0 };

    fn after<P: Viewed>(self) -> Self {
        Self { slot: self.slot.map(|slot| slot + P::SLOTS), steer: self.steer + P::STEERS }
    }

    /// For the item at `index` of a collection.
    pub(super) fn item<P: Viewed>(self, index: usize, last: bool) -> Self {
        let kept =
            if index < View::KEPT_ITEMS - 1 { Some(index) } else { last.then_some(View::KEPT_ITEMS - 1) };
        Self { slot: self.slot.zip(kept).map(|(slot, kept)| slot + kept * P::SLOTS), ..self }
    }
}

/// A type that Mica sees into.
pub struct Plain<T>(pub PhantomData<T>);

impl<T: Observe> Viewed for Plain<T> {
    fn view(&self) -> View {
        match type_name::<T>() {
            "()" => View::Unit,
            name => View::Leaf { name, numbers: T::NUMBERS, droppable: T::DROPPABLE },
        }
    }
}

impl<T: Observe> Look<T> for Plain<T> {
    type Seen = T;
    #[inline]
    fn look(&self, result: T, _: At, _: &mut Call<'_>) -> T {
        result
    }
}

/// A type that has `PartialEq` and `Debug`, as a plan and as what it leaves.
pub struct Equal<T>(pub T);

impl<T> Viewed for Equal<PhantomData<T>> {
    fn view(&self) -> View {
        View::Leaf { name: type_name::<T>(), numbers: false, droppable: false }
    }
}

impl<T: PartialEq + Debug> Look<T> for Equal<PhantomData<T>> {
    type Seen = Equal<T>;
    fn look(&self, result: T, _: At, _: &mut Call<'_>) -> Equal<T> {
        Equal(result)
    }
}

impl<T: Debug> Debug for Equal<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl<T: PartialEq + Debug> Observe for Equal<T> {
    fn same(&self, other: &Self) -> bool {
        equal(&self.0, &other.0)
    }
}

/// A value that is shown but not compared, unless by the user's function.
pub struct Shown<T> {
    /// The value.
    pub value: T,
    show: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl<T> Debug for Shown<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.show)(&self.value, out)
    }
}

impl<T> Observe for Shown<T> {
    fn same(&self, _: &Self) -> bool {
        true
    }
}

/// The plan that leaves a [`Shown`].
pub struct Show<T>(pub fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> Viewed for Show<T> {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<T> Look<T> for Show<T> {
    type Seen = Shown<T>;
    fn look(&self, value: T, _: At, _: &mut Call<'_>) -> Shown<T> {
        Shown { value, show: self.0 }
    }
}

/// A value that is neither compared nor shown, as a plan and as what it leaves.
pub struct Hidden;

impl Debug for Hidden {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("_")
    }
}

impl Observe for Hidden {
    #[inline]
    fn same(&self, _: &Self) -> bool {
        true
    }
}

impl Viewed for Hidden {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<R> Look<R> for Hidden {
    type Seen = Hidden;
    fn look(&self, _: R, _: At, _: &mut Call<'_>) -> Hidden {
        Hidden
    }
}

/// An `io::Error`, compared by its kind.
pub struct ByKind;

impl Viewed for ByKind {
    fn view(&self) -> View {
        View::Converted("{}.kind()")
    }
}

impl Look<std::io::Error> for ByKind {
    type Seen = Equal<std::io::ErrorKind>;
    fn look(&self, error: std::io::Error, _: At, _: &mut Call<'_>) -> Self::Seen {
        Equal(error.kind())
    }
}

macro_rules! printed {
    ($($(#[$doc:meta])* $plan:ident[$($generics:tt)*] $source:literal |$value:ident: $bound:path| $text:expr;)*) => {$(
        $(#[$doc])*
        pub struct $plan<T: ?Sized>(pub PhantomData<T>);

        impl<T: ?Sized> Viewed for $plan<T> {
            fn view(&self) -> View {
                View::Converted($source)
            }
        }

        impl<T: $($generics)*, R: $bound> Look<R> for $plan<T> {
            type Seen = Verbatim;
            fn look(&self, $value: R, _: At, _: &mut Call<'_>) -> Verbatim {
                Verbatim($text)
            }
        }
    )*};
}
printed! {
    /// `impl Display`.
    Displayed[Sized] "{}.to_string()" |value: Display| format!("{:?}", value.to_string());
    /// `impl Debug`.
    Debugged[Sized] "format!(\"{:?}\", {})" |value: Debug| format!("{value:?}");
    /// `impl AsRef<T>`.
    Referred[Debug + ?Sized] "format!(\"{:?}\", {}.as_ref())" |value: AsRef<T>| format!("{:?}", value.as_ref());
    /// `impl Deref<Target = T>`.
    Dereferenced[Debug + ?Sized] "format!(\"{:?}\", &*{})" |value: Deref<Target = T>| format!("{:?}", &*value);
}

/// What a value printed.
pub struct Verbatim(pub(super) String);

impl Debug for Verbatim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Observe for Verbatim {
    fn same(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// An abstract type, which becomes a variable.
pub struct Keep<'s, T>(pub &'s Slots<T>);

impl<T> Viewed for Keep<'_, T> {
    const SLOTS: usize = 1;
    fn view(&self) -> View {
        View::Abstract(Kind(self.0.kind.0))
    }
}

impl<T> Look<T> for Keep<'_, T> {
    type Seen = Hidden;
    #[inline]
    fn look(&self, result: T, at: At, call: &mut Call<'_>) -> Hidden {
        if let Some(slot) = at.slot.filter(|&slot| slot < u8::MAX.into()) {
            self.0.cell(call.define(slot as u8)).replace(Some(result));
        }
        Hidden
    }
}

/// A `&mut T`, which is read and then written through.
pub struct Place<T: ?Sized>(pub PhantomData<T>);

impl<T: Value> Viewed for Place<T> {
    const STEERS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: false }
    }
}

impl<T: Value> Viewed for Place<[T]> {
    const STEERS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: true }
    }
}

fn write<T: Value>(place: Option<&mut T>, at: At, call: &Call<'_>) {
    if let (Some(place), Some(value)) = (place, Option::<T>::from_data(call.steering(at.steer))) {
        *place = value;
    }
}

impl<T: Value + Clone + PartialEq + Debug> Look<&mut T> for Place<T> {
    type Seen = Equal<T>;
    fn look(&self, place: &mut T, at: At, call: &mut Call<'_>) -> Equal<T> {
        let before = place.clone();
        write(Some(place), at, call);
        Equal(before)
    }
}

impl<T: Value + Clone + PartialEq + Debug> Look<&mut [T]> for Place<[T]> {
    type Seen = Equal<Vec<T>>;
    fn look(&self, place: &mut [T], at: At, call: &mut Call<'_>) -> Self::Seen {
        let before = place.to_vec();
        write(place.last_mut(), at, call);
        Equal(before)
    }
}

/// `Option<T>`.
pub struct Optional<P>(pub P);

impl<P: Viewed> Viewed for Optional<P> {
    const SLOTS: usize = P::SLOTS;
    const STEERS: usize = P::STEERS;
    fn view(&self) -> View {
        View::Option(Box::new(self.0.view()))
    }
}

impl<R, P: Look<R>> Look<Option<R>> for Optional<P> {
    type Seen = Option<P::Seen>;
    fn look(&self, result: Option<R>, at: At, call: &mut Call<'_>) -> Self::Seen {
        Some(self.0.look(result?, at, call))
    }
}

/// `Result<T, E>`.
pub struct Fallible<P, Q>(pub P, pub Q);

impl<P: Viewed, Q: Viewed> Viewed for Fallible<P, Q> {
    const SLOTS: usize = P::SLOTS + Q::SLOTS;
    const STEERS: usize = P::STEERS + Q::STEERS;
    fn view(&self) -> View {
        View::Result(Box::new(self.0.view()), Box::new(self.1.view()))
    }
}

impl<R, E, P: Look<R>, Q: Look<E>> Look<Result<R, E>> for Fallible<P, Q> {
    type Seen = Result<P::Seen, Q::Seen>;
    fn look(&self, result: Result<R, E>, at: At, call: &mut Call<'_>) -> Self::Seen {
        match result {
            Ok(value) => Ok(self.0.look(value, at, call)),
            Err(error) => Err(self.1.look(error, at.after::<P>(), call)),
        }
    }
}

/// `Box<T>`.
pub struct Unboxed<P>(pub P);

impl<P: Viewed> Viewed for Unboxed<P> {
    const SLOTS: usize = P::SLOTS;
    const STEERS: usize = P::STEERS;
    fn view(&self) -> View {
        View::Boxed(Box::new(self.0.view()))
    }
}

impl<R, P: Look<R>> Look<Box<R>> for Unboxed<P> {
    type Seen = P::Seen;
    fn look(&self, result: Box<R>, at: At, call: &mut Call<'_>) -> P::Seen {
        self.0.look(*result, at, call)
    }
}

/// A collection, and whether the order of its items is ignored.
pub struct Items<P>(pub P, pub bool);

/// What is left of a collection.
pub struct Collected<T> {
    /// Its items.
    pub items: Vec<T>,
    /// Whether their order is ignored.
    pub unordered: bool,
}

impl<T: Debug> Debug for Collected<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_items(&self.items, self.unordered, out)
    }
}

/// Unordered items print sorted, so that the report points at a real difference.
pub(super) fn debug_items<T: Debug>(
    items: &[T],
    unordered: bool,
    out: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    if !unordered {
        return items.fmt(out);
    }
    let mut printed: Vec<_> = items.iter().map(|item| Verbatim(format!("{item:?}"))).collect();
    printed.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
    out.debug_set().entries(printed).finish()
}

impl<T: Observe> Observe for Collected<T> {
    fn same(&self, other: &Self) -> bool {
        if self.unordered { same_multiset(&self.items, &other.items) } else { self.items.same(&other.items) }
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.items.numbers(found);
        if self.unordered {
            found.sort_unstable();
        }
    }
    fn class(&self) -> Class {
        self.items.class()
    }
}

impl<P: Viewed> Viewed for Items<P> {
    const SLOTS: usize = P::SLOTS * View::KEPT_ITEMS;
    const STEERS: usize = P::STEERS;
    fn view(&self) -> View {
        View::Items { item: Box::new(self.0.view()), unordered: self.1 }
    }
}

impl<R: IntoIterator, P: Look<R::Item>> Look<R> for Items<P> {
    type Seen = Collected<P::Seen>;
    fn look(&self, result: R, at: At, call: &mut Call<'_>) -> Self::Seen {
        let mut items = Vec::new();
        let mut rest = result.into_iter().peekable();
        while let Some(item) = rest.next() {
            items.push(self.0.look(item, at.item::<P>(items.len(), rest.peek().is_none()), call));
        }
        Collected { items, unordered: self.1 }
    }
}

/// A type with one parameter that Mica can look inside, whatever alias it goes by.
#[diagnostic::on_unimplemented(
    message = "Mica cannot look inside `{Self}` for an abstract type or an iterator",
    note = "return it in `Option`, `Result`, `Vec`, `VecDeque`, `Box`, an array or a tuple, or mark the method `#[mica(skip)]`"
)]
pub trait Container {
    /// Its error type, or `()`.
    type Error;
    /// The plan for it.
    type Plan<P, Q>;
    /// Joins the plans for its parameter and its error type.
    fn plan<P, Q>(inner: P, error: Q, unordered: bool) -> Self::Plan<P, Q>;
}

/// Stands for the parameter of a [`Container`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameter;

macro_rules! containers {
    ($([$($generics:tt)*] $container:ty, $error:ty => $plan:ty, |$inner:ident, $other:pat, $unordered:pat_param| $make:expr;)*) => {$(
        impl<$($generics)*> Container for $container {
            type Error = $error;
            type Plan<P, Q> = $plan;
            fn plan<P, Q>($inner: P, $other: Q, $unordered: bool) -> $plan {
                $make
            }
        }
    )*};
}
containers! {
    [] Option<Parameter>, () => Optional<P>, |inner, _, _| Optional(inner);
    [E] Result<Parameter, E>, E => Fallible<P, Q>, |inner, error, _| Fallible(inner, error);
    [] Box<Parameter>, () => Unboxed<P>, |inner, _, _| Unboxed(inner);
    [] Vec<Parameter>, () => Items<P>, |inner, _, unordered| Items(inner, unordered);
    [] VecDeque<Parameter>, () => Items<P>, |inner, _, unordered| Items(inner, unordered);
}

/// A tuple of plans.
pub struct Parts<T>(pub T);

macro_rules! parts {
    ($($field:ident $index:tt)*) => {
        impl<$($field: Viewed),*> Viewed for Parts<($($field,)*)> {
            const SLOTS: usize = 0 $(+ $field::SLOTS)*;
            const STEERS: usize = 0 $(+ $field::STEERS)*;
            fn view(&self) -> View {
                View::Tuple(vec![$(self.0.$index.view()),*])
            }
        }
    };
}
crate::tuples::for_each_arity!(parts);

macro_rules! look_at_parts {
    ([$($plan:ident $result:ident $index:tt)*]) => {};
    ([$($plan:ident $result:ident $index:tt)*] $next_plan:ident $next_result:ident $next:tt $($rest:tt)*) => {
        look_at_parts!(@impl $($plan $result $index)* $next_plan $next_result $next);
        look_at_parts!([$($plan $result $index)* $next_plan $next_result $next] $($rest)*);
    };
    (@impl $($plan:ident $result:ident $index:tt)*) => {
        impl<$($result, $plan: Look<$result>),*> Look<($($result,)*)> for Parts<($($plan,)*)> {
            type Seen = ($($plan::Seen,)*);
            fn look(&self, result: ($($result,)*), mut at: At, call: &mut Call<'_>) -> Self::Seen {
                ($({
                    let next = at.after::<$plan>();
                    self.0.$index.look(result.$index, std::mem::replace(&mut at, next), call)
                },)*)
            }
        }
    };
}
look_at_parts!([] A M 0 B N 1 C O 2 D P 3 E Q 4 F R 5 G S 6 H T 7 I U 8 J V 9 K W 10 L X 11);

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
