//! The adapter for a returned `&mut`.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::result::{Equal, Inspect, Offset, ResultAdapter};
use crate::exec::Call;
use crate::model::Value;
use crate::model::View;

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

fn write<T: Value>(place: Option<&mut T>, at: Offset, call: &Call<'_>) {
    if let (Some(place), Some(value)) = (place, Option::<T>::from_data(call.operation(at.operation))) {
        *place = value;
    }
}

impl<T: Value + Clone + PartialEq + Debug> Inspect<&mut T> for Place<T> {
    type Seen = Equal<T>;
    fn inspect(&self, place: &mut T, at: Offset, call: &mut Call<'_>) -> Equal<T> {
        let before = place.clone();
        write(Some(place), at, call);
        Equal(before)
    }
}

impl<T: Value + Clone + PartialEq + Debug> Inspect<&mut [T]> for Place<[T]> {
    type Seen = Equal<Vec<T>>;
    fn inspect(&self, place: &mut [T], at: Offset, call: &mut Call<'_>) -> Self::Seen {
        let before = place.to_vec();
        write(place.last_mut(), at, call);
        Equal(before)
    }
}
