//! Adapters that look at results: they keep the abstract values, and leave what can be compared.

use std::any::type_name;
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use super::machine::Slots;
use crate::exec::Call;
use crate::exec::Compare;
use crate::exec::equal;
use crate::model::AbstractType;
use crate::model::{Conversion, View};

/// An adapter for a result.
pub trait ResultAdapter {
    /// How many variables it may define.
    const SLOTS: usize = 0;
    /// How many hidden arguments steer it.
    const OPERATIONS: usize = 0;
    /// Its description.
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
    fn inspect(&self, result: R, at: Offset, call: &mut Call<'_>) -> Self::Seen;
}

/// The first variable and the first hidden argument that belong to a part of a result.
#[derive(Clone, Copy)]
pub struct Offset {
    /// `None` for an item of a collection that is not kept.
    pub(super) slot: Option<usize>,
    pub(super) operation: usize,
}

impl Offset {
    /// The whole result.
    pub const START: Self = Self { slot: Some(0), operation: 0 };

    pub(super) fn after<P: ResultAdapter>(self) -> Self {
        Self { slot: self.slot.map(|slot| slot + P::SLOTS), operation: self.operation + P::OPERATIONS }
    }

    /// For the items of a collection. In no order, they do not pair up with the other side's, so none is kept.
    pub(super) fn items(self, unordered: bool) -> Self {
        Self { slot: self.slot.filter(|_| !unordered), ..self }
    }

    /// For the item at `index` of a collection.
    pub(super) fn item<P: ResultAdapter>(self, index: usize, last: bool) -> Self {
        let kept =
            if index < View::KEPT_ITEMS - 1 { Some(index) } else { last.then_some(View::KEPT_ITEMS - 1) };
        Self { slot: self.slot.zip(kept).map(|(slot, kept)| slot + kept * P::SLOTS), ..self }
    }
}

/// A type that Mica sees into.
pub struct Plain<T>(pub PhantomData<T>);

impl<T: Compare> ResultAdapter for Plain<T> {
    fn view(&self) -> View {
        match type_name::<T>() {
            "()" => View::Unit,
            name => View::Leaf { name, numbers: T::NUMBERS, droppable: T::DROPPABLE },
        }
    }
}

impl<T: Compare> Inspect<T> for Plain<T> {
    type Seen = T;
    #[inline]
    fn inspect(&self, result: T, _: Offset, _: &mut Call<'_>) -> T {
        result
    }
}

/// A type that has `PartialEq` and `Debug`, as an adapter and as what it leaves.
pub struct Equal<T>(pub T);

impl<T> ResultAdapter for Equal<PhantomData<T>> {
    fn view(&self) -> View {
        View::Leaf { name: type_name::<T>(), numbers: false, droppable: false }
    }
}

impl<T: PartialEq + Debug> Inspect<T> for Equal<PhantomData<T>> {
    type Seen = Equal<T>;
    fn inspect(&self, result: T, _: Offset, _: &mut Call<'_>) -> Equal<T> {
        Equal(result)
    }
}

impl<T: Debug> Debug for Equal<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl<T: PartialEq + Debug> Compare for Equal<T> {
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

impl<T> Compare for Shown<T> {
    fn same(&self, _: &Self) -> bool {
        true
    }
}

/// The adapter that leaves a [`Shown`].
pub struct Show<T>(pub fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> ResultAdapter for Show<T> {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<T> Inspect<T> for Show<T> {
    type Seen = Shown<T>;
    fn inspect(&self, value: T, _: Offset, _: &mut Call<'_>) -> Shown<T> {
        Shown { value, show: self.0 }
    }
}

/// A value that is neither compared nor shown, as an adapter and as what it leaves.
pub struct Hidden;

impl Debug for Hidden {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("_")
    }
}

impl Compare for Hidden {
    #[inline]
    fn same(&self, _: &Self) -> bool {
        true
    }
}

impl ResultAdapter for Hidden {
    fn view(&self) -> View {
        View::Hidden
    }
}

impl<R> Inspect<R> for Hidden {
    type Seen = Hidden;
    fn inspect(&self, _: R, _: Offset, _: &mut Call<'_>) -> Hidden {
        Hidden
    }
}

/// An `io::Error`, compared by its kind.
pub struct ByKind;

impl ResultAdapter for ByKind {
    fn view(&self) -> View {
        View::Converted(Conversion::ErrorKind)
    }
}

impl Inspect<std::io::Error> for ByKind {
    type Seen = Equal<std::io::ErrorKind>;
    fn inspect(&self, error: std::io::Error, _: Offset, _: &mut Call<'_>) -> Self::Seen {
        Equal(error.kind())
    }
}

macro_rules! printed {
    ($($(#[$doc:meta])* $adapter:ident[$($generics:tt)*] $conversion:ident |$value:ident: $bound:path| $text:expr;)*) => {$(
        $(#[$doc])*
        pub struct $adapter<T: ?Sized>(pub PhantomData<T>);

        impl<T: ?Sized> ResultAdapter for $adapter<T> {
            fn view(&self) -> View {
                View::Converted(Conversion::$conversion)
            }
        }

        impl<T: $($generics)*, R: $bound> Inspect<R> for $adapter<T> {
            type Seen = Verbatim;
            fn inspect(&self, $value: R, _: Offset, _: &mut Call<'_>) -> Verbatim {
                Verbatim($text)
            }
        }
    )*};
}
printed! {
    /// `impl Display`.
    Displayed[Sized] Display |value: Display| format!("{:?}", value.to_string());
    /// `impl Debug`.
    Debugged[Sized] Debug |value: Debug| format!("{value:?}");
    /// `impl AsRef<T>`.
    Referred[Debug + ?Sized] AsRef |value: AsRef<T>| format!("{:?}", value.as_ref());
    /// `impl Deref<Target = T>`.
    Dereferenced[Debug + ?Sized] Deref |value: Deref<Target = T>| format!("{:?}", &*value);
}

/// What a value printed.
pub struct Verbatim(pub(super) String);

impl Debug for Verbatim {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Compare for Verbatim {
    fn same(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// An abstract type, which becomes a variable.
pub struct Keep<'s, T>(pub &'s Slots<T>);

impl<T> ResultAdapter for Keep<'_, T> {
    const SLOTS: usize = 1;
    fn view(&self) -> View {
        View::Abstract(AbstractType(self.0.kind.0))
    }
}

impl<T> Inspect<T> for Keep<'_, T> {
    type Seen = Hidden;
    #[inline]
    fn inspect(&self, result: T, at: Offset, call: &mut Call<'_>) -> Hidden {
        if let Some(slot) = at.slot.filter(|&slot| slot < u8::MAX.into()) {
            self.0.cell(call.define(slot as u8)).replace(Some(result));
        }
        Hidden
    }
}
