//! Adapters for the results that are not taken apart.

use std::any::type_name;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::adapter::{Inspect, Offset, ResultAdapter};
use crate::exec::{Call, Compare, ErrorVariant, equal};
use crate::glue::machine::Slots;
use crate::model::{Conversion, View};

/// A type that has Mica's own `Compare`.
pub struct Plain<T>(pub PhantomData<T>);

impl<T: Compare> ResultAdapter for Plain<T> {
    fn view(&self) -> View {
        match type_name::<T>() {
            "()" => View::Unit,
            name => View::Leaf { name, numbers: T::NUMBERS, texts: T::TEXTS, droppable: T::DROPPABLE },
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
        View::Leaf { name: type_name::<T>(), numbers: false, texts: false, droppable: false }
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

/// The adapter that leaves a `Shown`.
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
    fn note_error(&self, error: &T, call: &mut Call<'_>) {
        call.note_error(|| ErrorVariant::of(error).printed_as(&Lent(error, self.0)));
    }
}

/// A borrowed value, with the function that prints it.
struct Lent<'a, T>(&'a T, fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> Debug for Lent<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, out)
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
    fn note_error(&self, error: &R, call: &mut Call<'_>) {
        call.note_error(|| ErrorVariant::of(error));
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

/// An abstract type, which becomes a variable.
pub struct Keep<'s, T>(pub &'s Slots<T>);

impl<T> ResultAdapter for Keep<'_, T> {
    const SLOTS: usize = 1;
    fn view(&self) -> View {
        View::Abstract(self.0.kind)
    }
}

impl<T> Inspect<T> for Keep<'_, T> {
    type Seen = Hidden;
    #[inline]
    fn inspect(&self, result: T, offset: Offset, call: &mut Call<'_>) -> Hidden {
        if let Some(var) = offset.define(call) {
            self.0.cell(var).replace(Some(result));
        }
        Hidden
    }
    fn note_error(&self, error: &T, call: &mut Call<'_>) {
        call.note_error(|| ErrorVariant::of(error));
    }
}
