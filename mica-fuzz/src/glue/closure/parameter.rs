//! Reads the parameters of a closure as keys, and writes through those that are `&mut`.

use std::fmt::{Debug, Write};
use std::marker::PhantomData;

use crate::model::hash::Fnv;
use crate::model::{Data, Form, IntForm, Meaning, Shape, Value};

/// A number that depends on all that `value` prints with `{:?}`. It is the same in every release.
///
/// Mica's closures read a parameter that is not an integer through it, and so do emitted tests.
///
/// ```
/// assert_eq!(mica_fuzz::digest("a"), mica_fuzz::digest(&"a".to_string()));
/// assert_ne!(mica_fuzz::digest("a"), mica_fuzz::digest("b"));
/// ```
pub fn digest<T: Debug + ?Sized>(value: &T) -> u32 {
    let mut hash = Fnv::new();
    let _ = write!(hash, "{value:?}");
    hash.finish()
}

/// A primitive integer.
pub trait Integer: Value + Copy {}

macro_rules! integers {
    ($($int:ty)*) => {$(impl Integer for $int {})*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Reads an integer parameter.
pub struct Key<T>(pub PhantomData<T>);
/// Reads any other parameter.
pub struct Digest<T: ?Sized>(pub PhantomData<T>);

impl<T: Integer> Key<T> {
    /// The key of `value`.
    pub fn of(&self, value: &T) -> i128 {
        value.to_data().int()
    }

    /// Describes the parameter, which sits behind this many `&`.
    pub fn input(&self, references: usize) -> Input {
        Input { int: int_form(&T::shape()), references, written: None }
    }

    /// Adds `amount` to the parameter, so that a closure called twice on one item shows.
    pub fn write(&self, place: &mut T, amount: &Data) {
        *place = T::from_data(&Data::Int(self.of(place).wrapping_add(amount.int())));
    }

    /// Describes the parameter, which sits behind a `&mut`.
    pub fn output(&self) -> Input {
        Input { written: Some(T::shape()), ..self.input(0) }
    }
}

impl<T: ?Sized> Digest<T> {
    /// The key of `value`.
    pub fn of(&self, value: &T) -> i128
    where
        T: Debug,
    {
        digest(value).into()
    }

    /// Describes the parameter.
    pub fn input(&self, _references: usize) -> Input {
        Input { int: None, references: 0, written: None }
    }

    /// Replaces the parameter, if `value` holds a replacement.
    pub fn write(&self, place: &mut T, value: &Data)
    where
        T: Value,
    {
        if let Some(value) = Option::from_data(value) {
            *place = value;
        }
    }

    /// Describes the parameter, which sits behind a `&mut`.
    pub fn output(&self) -> Input
    where
        T: Value,
    {
        Input { written: Some(Option::<T>::shape()), ..self.input(0) }
    }
}

/// The form of `shape`, if it is that of a primitive integer.
pub(super) fn int_form(shape: &Shape) -> Option<IntForm> {
    match shape.form {
        Form::Int(int) if !int.nonzero && shape.meaning != Meaning::Tracked => Some(int),
        _ => None,
    }
}

/// One parameter of a closure.
#[derive(Clone)]
pub struct Input {
    /// The parameter's type, if that is an integer.
    pub(super) int: Option<IntForm>,
    /// How many `&` stand before that integer.
    pub(super) references: usize,
    /// The shape of what is written through the parameter, if it is a `&mut`.
    pub(super) written: Option<Shape>,
}
