//! What a caller can see of a result.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;

use super::Texts;

/// A coarse kind of result, to tell whether a method has been seen to do more than one thing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ResultClass {
    #[default]
    Other,
    False,
    True,
    None,
    Some,
    Ok,
    Err,
    Zero,
    NonZero,
    Empty,
    NonEmpty,
    Less,
    Equal,
    Greater,
}

impl ResultClass {
    pub(crate) const COUNT: usize = Self::Greater as usize + 1;

    #[inline]
    pub(crate) fn of_length(length: usize) -> Self {
        if length != 0 { Self::NonEmpty } else { Self::Empty }
    }
}

/// A result that can be compared with another. It is `==`, except that NaN equals NaN at any depth.
pub trait Compare: Debug {
    /// Whether it may hold integers.
    const NUMBERS: bool = false;
    /// Whether it may hold texts or lists of bytes.
    const TEXTS: bool = false;
    /// How to read it as a byte, if it is a `u8`.
    const AS_BYTE: Option<fn(&Self) -> u8> = None;
    /// Whether dropping it draws no warning.
    const DROPPABLE: bool = true;

    /// Whether the two agree.
    fn same(&self, other: &Self) -> bool;

    /// Appends the integers in it, for later calls to take.
    fn numbers(&self, _found: &mut Vec<i128>) {}

    /// Appends the texts and the lists of bytes in it, for later calls to take.
    fn texts(&self, _found: &mut Texts) {}

    /// Its kind.
    fn class(&self) -> ResultClass {
        ResultClass::Other
    }
}

/// `==`, for a type whose inside Mica cannot see. One that holds a NaN is not equal to itself, and two
/// such values agree if they print alike.
#[allow(clippy::eq_op)]
pub(crate) fn equal<T: PartialEq + Debug + ?Sized>(a: &T, b: &T) -> bool {
    a == b || (a != a && b != b && format!("{a:?}") == format!("{b:?}"))
}

/// Whether the two hold the same items, each as often.
pub(crate) fn same_multiset<T: Compare>(a: &[T], b: &[T]) -> bool {
    if a.len() != b.len() {
        return false;
    }
    if a.same(b) {
        return true;
    }
    // Sorting by what they print lines up nearly all equal items; the search below finds the others.
    let [a, mut b] = [a, b].map(|items| {
        let mut items: Vec<_> = items.iter().collect();
        items.sort_by_cached_key(|item| format!("{item:?}"));
        items
    });
    a.into_iter()
        .rev()
        .all(|item| b.iter().rposition(|other| item.same(other)).map(|at| b.remove(at)).is_some())
}

macro_rules! by_equality {
    ($($type:ty: |$value:ident| $class:expr;)*) => {$(
        impl Compare for $type {
            #[inline]
            fn same(&self, other: &Self) -> bool {
                self == other
            }
            #[inline]
            fn class(&self) -> ResultClass {
                let $value = self;
                $class
            }
        }
    )*};
}
by_equality! {
    (): |_unit| ResultClass::Other;
    char: |_char| ResultClass::Other;
    bool: |value| if *value { ResultClass::True } else { ResultClass::False };
    Ordering: |order| match order { Ordering::Less => ResultClass::Less, Ordering::Equal => ResultClass::Equal, Ordering::Greater => ResultClass::Greater };
}

macro_rules! strings {
    ($($string:ty)*) => {$(
        impl Compare for $string {
            const TEXTS: bool = true;
            #[inline]
            fn same(&self, other: &Self) -> bool {
                self == other
            }
            fn texts(&self, found: &mut Texts) {
                found.push_str(self);
            }
            #[inline]
            fn class(&self) -> ResultClass {
                ResultClass::of_length(self.len())
            }
        }
    )*};
}
strings!(str String);

macro_rules! integers {
    ($($int:ident $(as byte $as_byte:expr)?),*) => {$(
        impl Compare for $int {
            const NUMBERS: bool = true;
            $(const AS_BYTE: Option<fn(&Self) -> u8> = Some($as_byte);)?
            #[inline]
            fn same(&self, other: &Self) -> bool {
                self == other
            }
            fn numbers(&self, found: &mut Vec<i128>) {
                found.push(*self as i128);
            }
            #[inline]
            fn class(&self) -> ResultClass {
                if *self != 0 { ResultClass::NonZero } else { ResultClass::Zero }
            }
        }
    )*};
}
integers!(u8 as byte | byte | *byte, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Compare for $float {
            fn same(&self, other: &Self) -> bool {
                self == other || (self.is_nan() && other.is_nan())
            }
            fn class(&self) -> ResultClass {
                if *self != 0.0 { ResultClass::NonZero } else { ResultClass::Zero }
            }
        }
    )*};
}
floats!(f32 f64);

macro_rules! pointers {
    ($($pointer:ty $(where $($bound:tt)*)?),*) => {$(
        impl<T: Compare + ?Sized> Compare for $pointer {
            pointers!(@body);
        }
    )*};
    (@body) => {
        const NUMBERS: bool = T::NUMBERS;
        const TEXTS: bool = T::TEXTS;
        const AS_BYTE: Option<fn(&Self) -> u8> = match T::AS_BYTE {
            Some(_) => Some(|pointer| T::AS_BYTE.map_or(0, |as_byte| as_byte(pointer))),
            None => None,
        };
        const DROPPABLE: bool = T::DROPPABLE;
        #[inline]
        fn same(&self, other: &Self) -> bool {
            T::same(self, other)
        }
        fn numbers(&self, found: &mut Vec<i128>) {
            T::numbers(self, found);
        }
        fn texts(&self, found: &mut Texts) {
            T::texts(self, found);
        }
        #[inline]
        fn class(&self) -> ResultClass {
            T::class(self)
        }
    };
}
pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);

impl<T: Compare + ToOwned<Owned: Debug> + ?Sized> Compare for Cow<'_, T> {
    pointers!(@body);
}

/// Appends `items` as one list if they are bytes, and otherwise the texts in each.
fn texts_of_items<T: Compare>(items: impl Iterator<Item = T>, found: &mut Texts) {
    match T::AS_BYTE {
        Some(as_byte) => found.push(items.map(|item| as_byte(&item))),
        None => items.for_each(|item| item.texts(found)),
    }
}

macro_rules! sequences {
    ($([$($generics:tt)*] $sequence:ty => $item:ty),*) => {$(
        impl<$($generics)*> Compare for $sequence {
            const NUMBERS: bool = <$item>::NUMBERS;
            const TEXTS: bool = <$item>::TEXTS || <$item>::AS_BYTE.is_some();
            const DROPPABLE: bool = <$item>::DROPPABLE;
            fn same(&self, other: &Self) -> bool {
                self.len() == other.len() && self.iter().zip(other).all(|(a, b)| a.same(&b))
            }
            fn numbers(&self, found: &mut Vec<i128>) {
                self.iter().for_each(|item| item.numbers(found));
            }
            fn texts(&self, found: &mut Texts) {
                texts_of_items(self.iter(), found);
            }
            fn class(&self) -> ResultClass {
                ResultClass::of_length(self.len())
            }
        }
    )*};
}
sequences! {
    [T: Compare] [T] => T,
    [T: Compare, const N: usize] [T; N] => T,
    [T: Compare] Vec<T> => T,
    [T: Compare] VecDeque<T> => T,
    [T: Compare] LinkedList<T> => T,
    [T: Compare] BTreeSet<T> => T,
    [K: Compare, V: Compare] BTreeMap<K, V> => (K, V)
}

// Hashed collections give no numbers: their order would make one seed give several results.
impl<K: Debug + Eq + Hash, V: Compare, S: BuildHasher> Compare for HashMap<K, V, S> {
    fn same(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, a)| other.get(key).is_some_and(|b| a.same(b)))
    }
    fn class(&self) -> ResultClass {
        ResultClass::of_length(self.len())
    }
}

impl<T: Debug + Eq + Hash, S: BuildHasher> Compare for HashSet<T, S> {
    fn same(&self, other: &Self) -> bool {
        self == other
    }
    fn class(&self) -> ResultClass {
        ResultClass::of_length(self.len())
    }
}

macro_rules! ranges {
    ($($range:ident |$value:ident| $ends:expr),*) => {$(
        impl<T: Compare> Compare for $range<T> {
            const NUMBERS: bool = T::NUMBERS;
            const DROPPABLE: bool = false;
            fn same(&self, other: &Self) -> bool {
                let [a, b] = [self, other].map(|$value| $ends);
                a.same(&b)
            }
            fn numbers(&self, found: &mut Vec<i128>) {
                let $value = self;
                $ends.numbers(found);
            }
        }
    )*};
}
ranges!(Range | range | (&range.start, &range.end), RangeInclusive | range | (range.start(), range.end()));

impl<T: Compare> Compare for Option<T> {
    const NUMBERS: bool = T::NUMBERS;
    const TEXTS: bool = T::TEXTS;
    #[inline]
    fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Some(a), Some(b)) => a.same(b),
            _ => self.is_none() && other.is_none(),
        }
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.iter().for_each(|inner| inner.numbers(found));
    }
    fn texts(&self, found: &mut Texts) {
        if let Some(inner) = self {
            inner.texts(found);
        }
    }
    #[inline]
    fn class(&self) -> ResultClass {
        if self.is_some() { ResultClass::Some } else { ResultClass::None }
    }
}

impl<T: Compare, E: Compare> Compare for Result<T, E> {
    const NUMBERS: bool = T::NUMBERS || E::NUMBERS;
    const TEXTS: bool = T::TEXTS || E::TEXTS;
    const DROPPABLE: bool = false;
    fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Ok(a), Ok(b)) => a.same(b),
            (Err(a), Err(b)) => a.same(b),
            _ => false,
        }
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        match self {
            Ok(inner) => inner.numbers(found),
            Err(inner) => inner.numbers(found),
        }
    }
    fn texts(&self, found: &mut Texts) {
        match self {
            Ok(inner) => inner.texts(found),
            Err(inner) => inner.texts(found),
        }
    }
    fn class(&self) -> ResultClass {
        if self.is_err() { ResultClass::Err } else { ResultClass::Ok }
    }
}

macro_rules! tuple {
    ($($field:ident $index:tt)*) => {
        impl<$($field: Compare),*> Compare for ($($field,)*) {
            const NUMBERS: bool = $($field::NUMBERS)||*;
            const TEXTS: bool = $($field::TEXTS)||*;
            const DROPPABLE: bool = $($field::DROPPABLE)&&*;
            fn same(&self, other: &Self) -> bool {
                $(self.$index.same(&other.$index))&&*
            }
            fn numbers(&self, found: &mut Vec<i128>) {
                $(self.$index.numbers(found);)*
            }
            fn texts(&self, found: &mut Texts) {
                $(self.$index.texts(found);)*
            }
        }
    };
}
crate::model::tuples::for_each_arity!(tuple);
