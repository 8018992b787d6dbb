//! Adapters for opaque results, which are compared by what they print.

use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use super::adapter::{Inspect, Offset, ResultAdapter};
use crate::exec::{Call, Compare};
use crate::model::{Conversion, View};

/// `impl Display`. It leaves the text itself, which a later call may take.
pub struct Displayed<T: ?Sized>(pub PhantomData<T>);

impl<T: ?Sized> ResultAdapter for Displayed<T> {
    fn view(&self) -> View {
        View::Converted(Conversion::Display)
    }
}

impl<T, R: Display> Inspect<R> for Displayed<T> {
    type Seen = String;
    fn inspect(&self, value: R, _: Offset, _: &mut Call<'_>) -> String {
        value.to_string()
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
    /// `impl Debug`.
    Debugged[Sized] Debug |value: Debug| format!("{value:?}");
    /// `impl AsRef<T>`.
    Referred[Debug + ?Sized] AsRef |value: AsRef<T>| format!("{:?}", value.as_ref());
    /// `impl Deref<Target = T>`.
    Dereferenced[Debug + ?Sized] Deref |value: Deref<Target = T>| format!("{:?}", &*value);
}

/// What a value printed.
pub struct Verbatim(pub(crate) String);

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
