//! [`Value`] for the types of the standard library.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::OsString;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::num::{NonZero, Wrapping};
use std::ops::{Bound, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::{Choice, Data, Form, IntForm, Shape, Value, Variant};
use crate::syntax::{Expr, RangeKind};

/// A type that is made from another value and written around that value's source.
macro_rules! wrappers {
    ($([$($generics:tt)*] $type:ty: $inner:ty, $spelled:ident($($how:expr)?), $wrap:expr, |$value:ident| $unwrap:expr;)*) => {$(
        impl<$($generics)*> Value for $type {
            fn shape() -> Shape {
                <$inner>::shape().$spelled($($how)?)
            }
            fn from_data(data: &Data) -> Self {
                $wrap(<$inner>::from_data(data))
            }
            fn to_data(&self) -> Data {
                let $value = self;
                $unwrap
            }
        }
    )*};
}

fn list<'a, T: Value>(items: impl IntoIterator<Item = &'a T>) -> Data {
    Data::List(items.into_iter().map(T::to_data).collect())
}

fn entries<'a, K: Value, V: Value>(entries: impl IntoIterator<Item = (&'a K, &'a V)>) -> Data {
    Data::List(
        entries.into_iter().map(|(key, value)| Data::List(vec![key.to_data(), value.to_data()])).collect(),
    )
}

wrappers! {
    [T: Value] Box<T>: T, passed_to("Box::new"), Box::new, |inner| T::to_data(inner);
    [T: Value] Rc<T>: T, passed_to("std::rc::Rc::new"), Rc::new, |inner| T::to_data(inner);
    [T: Value] Arc<T>: T, passed_to("std::sync::Arc::new"), Arc::new, |inner| T::to_data(inner);
    [T: Value] Wrapping<T>: T, passed_to("std::num::Wrapping"), Wrapping, |outer| outer.0.to_data();
    [T: Value] Reverse<T>: T, passed_to("std::cmp::Reverse"), Reverse, |outer| outer.0.to_data();
    [T: Value] Box<[T]>: Vec<T>, passed_to("Box::from"), Box::from, |items| list(&items[..]);
    [T: Value] Rc<[T]>: Vec<T>, passed_to("std::rc::Rc::from"), Rc::from, |items| list(&items[..]);
    [T: Value] Arc<[T]>: Vec<T>, passed_to("std::sync::Arc::from"), Arc::from, |items| list(&items[..]);
    [] Box<str>: String, passed_to("Box::from"), Box::from, |text| Data::Text(text.to_string());
    [] Rc<str>: String, passed_to("std::rc::Rc::from"), Rc::from, |text| Data::Text(text.to_string());
    [] Arc<str>: String, passed_to("std::sync::Arc::from"), Arc::from, |text| Data::Text(text.to_string());
    [] Box<Path>: PathBuf, passed_to("Box::from"), Box::from, |path| path.to_path_buf().to_data();
    [] Rc<Path>: PathBuf, passed_to("std::rc::Rc::from"), Rc::from, |path| path.to_path_buf().to_data();
    [] Arc<Path>: PathBuf, passed_to("std::sync::Arc::from"), Arc::from, |path| path.to_path_buf().to_data();
    [] OsString: String, passed_to("std::ffi::OsString::from"), OsString::from, |text| Data::Text(text.to_string_lossy().into());
    [T: ToOwned<Owned: Value> + ?Sized + 'static] Cow<'static, T>: T::Owned, passed_to("std::borrow::Cow::Owned"), Cow::Owned,
        |cow| T::to_owned(cow).to_data();
    [T: Value] VecDeque<T>: Vec<T>, passed_to("std::collections::VecDeque::from"), VecDeque::from, |items| list(items);
    [T: Value] LinkedList<T>: Vec<T>, passed_to("std::collections::LinkedList::from_iter"), Self::from_iter, |items| list(items);
    [T: Value + Ord] BinaryHeap<T>: Vec<T>, passed_to("std::collections::BinaryHeap::from"), Self::from, |items| list(items);
    [T: Value + Ord] BTreeSet<T>: Vec<T>, passed_to("std::collections::BTreeSet::from_iter"), Self::from_iter, |items| list(items);
    [K: Value + Ord, V: Value] BTreeMap<K, V>: Vec<(K, V)>, passed_to("std::collections::BTreeMap::from_iter"), Self::from_iter,
        |map| entries(map);
    [T: Value + Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>: Vec<T>,
        passed_to("std::collections::HashSet::from_iter"), Self::from_iter, |items| list(items);
    [K: Value + Eq + Hash, V: Value, S: BuildHasher + Default + 'static] HashMap<K, V, S>: Vec<(K, V)>,
        passed_to("std::collections::HashMap::from_iter"), Self::from_iter, |map| entries(map);
    [T: Value] RangeFrom<T>: T, range_from(), |start| start.., |range| range.start.to_data();
    [T: Value] RangeTo<T>: T, range_to(RangeKind::Exclusive), |end| ..end, |range| range.end.to_data();
    [T: Value] RangeToInclusive<T>: T, range_to(RangeKind::Inclusive), |end| ..=end, |range| range.end.to_data();
}

macro_rules! constants {
    ($([$($generics:tt)*] $type:ty = $value:expr, $source:expr;)*) => {$(
        impl<$($generics)*> Value for $type {
            fn shape() -> Shape {
                <()>::shape().spelled(|_| $source)
            }
            fn from_data(_: &Data) -> Self {
                $value
            }
            fn to_data(&self) -> Data {
                ().to_data()
            }
        }
    )*};
}
constants! {
    [] RangeFull = .., Expr::FULL_RANGE;
    [T: ?Sized + 'static] PhantomData<T> = PhantomData, Expr::path("std::marker::PhantomData");
}

macro_rules! ranges {
    ($($range:ident $dots:tt $kind:ident |$value:ident| $ends:expr;)*) => {$(
        impl<T: Value> Value for $range<T> {
            fn shape() -> Shape {
                let form = Form::Record { fields: vec![T::shape(), T::shape()], ordered: true };
                Shape::new(form, |value| value.range(RangeKind::$kind))
            }
            fn from_data(data: &Data) -> Self {
                let (start, end) = <(T, T)>::from_data(data);
                start $dots end
            }
            fn to_data(&self) -> Data {
                let $value = self;
                list($ends)
            }
        }
    )*};
}
ranges! {
    Range .. Exclusive |range| [&range.start, &range.end];
    RangeInclusive ..= Inclusive |range| [range.start(), range.end()];
}

impl Data {
    pub(crate) fn bound(&self) -> Bound<&Data> {
        match self.variant() {
            0 => Bound::Unbounded,
            1 => Bound::Included(&self.items()[0]),
            _ => Bound::Excluded(&self.items()[0]),
        }
    }
}

impl<T: Value> Value for Bound<T> {
    fn shape() -> Shape {
        Shape::bound(T::shape())
    }
    fn from_data(data: &Data) -> Self {
        data.bound().map(T::from_data)
    }
    fn to_data(&self) -> Data {
        match self {
            Self::Unbounded => Data::Variant(0, vec![]),
            Self::Included(end) => Data::Variant(1, vec![end.to_data()]),
            Self::Excluded(end) => Data::Variant(2, vec![end.to_data()]),
        }
    }
}

impl Value for PathBuf {
    fn shape() -> Shape {
        Shape::owned_path()
    }
    fn from_data(data: &Data) -> Self {
        data.text().into()
    }
    fn to_data(&self) -> Data {
        Data::Text(self.to_string_lossy().into())
    }
}

impl Value for Ordering {
    fn shape() -> Shape {
        Shape::choice_in(
            "std::cmp::Ordering",
            ["Less", "Equal", "Greater"].map(|name| Variant::new(name, vec![])).into(),
        )
    }
    fn from_data(data: &Data) -> Self {
        data.variant().cmp(&1)
    }
    fn to_data(&self) -> Data {
        Data::Variant((*self as i8 + 1) as usize, vec![])
    }
}

impl Value for Duration {
    fn shape() -> Shape {
        let nanos = Shape::plain(Form::Int(IntForm::new("u32", 4, 0, 999_999_999)));
        Shape::tuple(vec![u64::shape(), nanos])
            .spelled(|value| Expr::call("std::time::Duration::new", value.parts))
    }
    fn from_data(data: &Data) -> Self {
        let (seconds, nanos) = Value::from_data(data);
        Self::new(seconds, nanos)
    }
    fn to_data(&self) -> Data {
        (self.as_secs(), self.subsec_nanos()).to_data()
    }
}

macro_rules! nonzero {
    ($($int:ty)*) => {$(
        impl Value for NonZero<$int> {
            fn shape() -> Shape {
                let mut shape = <$int>::shape();
                if let Form::Int(int) = &mut shape.form {
                    int.nonzero = true;
                }
                shape.respelled(|number, _| Expr::call("std::num::NonZero::new", [number]).method("unwrap", []))
            }
            fn from_data(data: &Data) -> Self {
                Self::new(<$int>::from_data(data)).unwrap_or(Self::MAX)
            }
            fn to_data(&self) -> Data {
                self.get().to_data()
            }
        }
    )*};
}
nonzero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Any other string would have to be leaked. Stored inputs hold positions in this list, so it is fixed.
const STATIC_STRINGS: [&str; 12] = [
    "",
    "a",
    "b",
    "ab",
    "A",
    " ",
    "0",
    "é",
    "a€😀",
    "a b\n",
    "abcdefghijklmnopqrstuvwx",
    "the quick brown fox jumps over the lazy dog, and then it jumps back again",
];

impl Value for &'static str {
    fn shape() -> Shape {
        let variants = STATIC_STRINGS.map(|text| Variant::new(text, vec![])).into();
        Shape::new(Form::Choice(Choice::new(variants)), |value| Expr::string(Self::from_data(value.data)))
    }
    fn from_data(data: &Data) -> Self {
        STATIC_STRINGS[data.variant()]
    }
    fn to_data(&self) -> Data {
        Data::Variant(STATIC_STRINGS.iter().position(|text| text == self).unwrap_or(0), vec![])
    }
}
