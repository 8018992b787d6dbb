//! The chain of levels that a method call descends.

use std::marker::PhantomData;
use std::ops::Deref;

/// Level `N` of the specialization for `T`.
pub struct Level<T: ?Sized, const N: u8 = 0>(PhantomData<T>);

/// The first level for `T`, on which a method call selects an adapter.
pub const fn select<T: ?Sized>() -> Level<T> {
    Level(PhantomData)
}

macro_rules! chain_levels {
    ($($from:literal $to:literal),*) => {$(
        impl<T: ?Sized> Deref for Level<T, $from> {
            type Target = Level<T, $to>;
            fn deref(&self) -> &Self::Target {
                &Level(PhantomData)
            }
        }
    )*};
}
chain_levels!(0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7);
