//! For each use of a type, which adapter each level gives.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::path::Path;

use arbitrary::Arbitrary;

use super::level::Level;
use super::outer::{InIterator, InOption, InResult, Whole};
use super::unsupported::{NoArgument, NoOutParameter, NoResult};
use crate::exec::Compare;
use crate::glue::argument::{Borrowed, BorrowedPath, Foreign, Made, Many, Owned, Slice, Text};
use crate::glue::closure::{Digest, Integer, Key};
use crate::glue::result::{
    ByKind, Dereferenced, Described, Equal, Hidden, Invariant, InvariantResult, Place, Plain, Show,
};
use crate::model::{Shape, Value};

/// Defines one selecting method. Each row is `level [generics] type => adapter type = adapter;`.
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

// This selects for an alias with a lifetime, which may hide a reference.
specialize! { borrowing_argument:
    0 [] &str => Text = Text;
    1 [T: Value] &[T] => Slice<Owned<T>> = Slice(Many(Owned(PhantomData)));
    2 [T: Value] &T => Borrowed<Owned<T>> = Borrowed(Owned(PhantomData));
    3 [T: Value] T => Owned<T> = Owned(PhantomData);
    4 [] &Path => BorrowedPath = BorrowedPath;
    5 [T: for<'a> Arbitrary<'a> + Debug] &T => Borrowed<Foreign<T>> = Borrowed(Foreign(PhantomData));
    7 [T] T => NoArgument<T> = NoArgument(PhantomData);
}

// This selects the shape of the `&str` for an `impl AsRef<T>`. It is told whether the other bounds need a `&str`.
specialize! { text_as_ref:
    0 [] Path => fn(bool) -> Shape = Shape::as_ref_path;
    7 [T: ?Sized] T => fn(bool) -> Shape = |_| Shape::text();
}

// This only checks that a `&mut T` can be both made and compared, so that failing either is one error.
specialize! { out_parameter:
    0 [T: Value + Compare] T => () = ();
    1 [T: Value + PartialEq + Debug] T => () = ();
    2 [T: for<'a> Arbitrary<'a> + PartialEq + Debug] T => () = ();
    7 [T] T => NoOutParameter<T> = NoOutParameter(PhantomData);
}

// This selects how to print what a `with` function has made.
specialize! { made:
    0 [T: Value] T => Made<T> = Made::Literal(T::shape(), T::to_data);
    1 [T: Debug] T => Made<T> = Made::Commented(|value| value);
    7 [T] T => Made<T> = Made::Call;
}

// This selects the reader for a closure's parameter.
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

// This selects by the target of an `impl DerefMut`. One that cannot be written is compared by what it prints.
specialize! { guard:
    0 [T: Value + Clone + PartialEq + Debug] T => Place<T, true> = Place(PhantomData);
    1 [T: Value + Clone + PartialEq + Debug] [T] => Place<[T], true> = Place(PhantomData);
    7 [T: ?Sized] T => Dereferenced<T> = Dereferenced(PhantomData);
}

// An error with no `==` is shown if it can be, and not compared.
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

// This selects for a result that the user's function compares.
specialize! { shown:
    0 [T: Debug] T => Show<T> = Show(T::fmt);
    7 [T] T => Show<T> = Show(|_, out| out.write_str("_"));
}

// This selects for a result that the user's function accepts.
specialize! { chosen:
    0 [T: Compare] T => Plain<T> = Plain(PhantomData);
    1 [T: Debug] T => Described<PhantomData<T>> = Described(PhantomData);
    7 [T] T => Hidden = Hidden;
}

/// Whether `T` iterates over one of the standard hashed collections, whose order differs between any two.
fn is_hashed<T>() -> bool {
    std::any::type_name::<T>().contains("std::collections::hash::")
}
