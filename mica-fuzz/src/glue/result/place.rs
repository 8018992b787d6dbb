//! The adapters for a returned `&mut`, and for a returned `impl DerefMut`.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::DerefMut;

use super::adapter::{Inspect, Offset, ResultAdapter, forgotten};
use super::leaf::Equal;
use crate::exec::Call;
use crate::model::{Value, View};

/// A `&mut T`, or with `GUARDED` a guard of a `T`. It is read, then written through, and then dropped.
pub struct Place<T: ?Sized, const GUARDED: bool = false>(pub PhantomData<T>);

impl<T: Value, const GUARDED: bool> ResultAdapter for Place<T, GUARDED> {
    const OPERATIONS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: false, guarded: GUARDED }
    }
}

impl<T: Value, const GUARDED: bool> ResultAdapter for Place<[T], GUARDED> {
    const OPERATIONS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: true, guarded: GUARDED }
    }
}

/// The value to write, if the result operation holds one. A guard may take `deref_mut` itself for a change, so
/// nothing calls that without a value.
fn to_write<T: Value>(offset: Offset, call: &Call<'_>) -> Option<T> {
    Option::<T>::from_data(call.operation(offset.operation))
}

fn release<R>(place: R) {
    if forgotten::<R>().is_some() {
        std::mem::forget(place);
    }
}

impl<T, R, const GUARDED: bool> Inspect<R> for Place<T, GUARDED>
where
    T: Value + Clone + PartialEq + Debug,
    R: DerefMut<Target = T>,
{
    type Seen = Equal<T>;
    fn inspect(&self, mut place: R, offset: Offset, call: &mut Call<'_>) -> Equal<T> {
        let before = T::clone(&place);
        if let Some(value) = to_write(offset, call) {
            *place = value;
            call.note_write_through_result();
        }
        release(place);
        Equal(before)
    }
}

impl<T, R, const GUARDED: bool> Inspect<R> for Place<[T], GUARDED>
where
    T: Value + Clone + PartialEq + Debug,
    R: DerefMut<Target = [T]>,
{
    type Seen = Equal<Vec<T>>;
    fn inspect(&self, mut place: R, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        let before = <[T]>::to_vec(&place);
        if let Some(value) = to_write(offset, call)
            && let Some(last) = place.last_mut()
        {
            *last = value;
            call.note_write_through_result();
        }
        release(place);
        Equal(before)
    }
}
