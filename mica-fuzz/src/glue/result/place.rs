//! The adapter for a returned `&mut`.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::adapter::{Inspect, Offset, ResultAdapter};
use super::leaf::Equal;
use crate::exec::Call;
use crate::model::{Value, View};

/// A `&mut T`, which is read and then written through.
pub struct Place<T: ?Sized>(pub PhantomData<T>);

impl<T: Value> ResultAdapter for Place<T> {
    const OPERATIONS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: false }
    }
}

impl<T: Value> ResultAdapter for Place<[T]> {
    const OPERATIONS: usize = 1;
    fn view(&self) -> View {
        View::Place { shape: T::shape(), slice: true }
    }
}

/// Writes the value that the result operation holds, if it holds one.
fn write<T: Value>(place: Option<&mut T>, offset: Offset, call: &mut Call<'_>) {
    if let Some(value) = Option::<T>::from_data(call.operation(offset.operation))
        && let Some(place) = place
    {
        *place = value;
        call.note_write_through_result();
    }
}

impl<T: Value + Clone + PartialEq + Debug> Inspect<&mut T> for Place<T> {
    type Seen = Equal<T>;
    fn inspect(&self, place: &mut T, offset: Offset, call: &mut Call<'_>) -> Equal<T> {
        let before = place.clone();
        write(Some(place), offset, call);
        Equal(before)
    }
}

impl<T: Value + Clone + PartialEq + Debug> Inspect<&mut [T]> for Place<[T]> {
    type Seen = Equal<Vec<T>>;
    fn inspect(&self, place: &mut [T], offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        let before = place.to_vec();
        write(place.last_mut(), offset, call);
        Equal(before)
    }
}
