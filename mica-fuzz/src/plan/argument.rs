//! Plans that build arguments.

use std::cell::{Ref, RefMut};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::Bound;

use arbitrary::{Arbitrary, Unstructured};

use crate::run::{Slots, reject};
use crate::value::{Choice, Data, Form, Mode, Operand, Shape, Value, Variant};

/// A plan for an argument.
pub trait Describe {
    /// The data that it builds from.
    fn shape(&self) -> Shape;
}

/// A plan for an argument that may borrow for `'a`.
pub trait Build<'a> {
    /// The argument's type.
    type Out;
    /// Holds what the argument borrows.
    type Store: Default + 'a;
    /// Builds the argument.
    fn build(&self, data: &'a Data, store: &'a mut Self::Store) -> Self::Out;
}

/// A [`Value`].
pub struct Owned<T>(pub PhantomData<T>);

impl<T: Value> Describe for Owned<T> {
    fn shape(&self) -> Shape {
        T::shape()
    }
}

impl<T: Value> Build<'_> for Owned<T> {
    type Out = T;
    type Store = ();
    #[inline]
    fn build(&self, data: &Data, _: &mut ()) -> T {
        T::from_data(data)
    }
}

/// A type that has `Arbitrary`. Each value gets a slice of bytes to itself.
pub struct Foreign<T>(pub PhantomData<T>);

/// The value that `Arbitrary` makes of `bytes`. Emitted tests build foreign arguments with it.
///
/// # Panics
///
/// If the bytes give no value, which can happen after an update of `arbitrary` or of the type.
///
/// ```
/// let address: std::net::Ipv4Addr = mica_fuzz::from_bytes(&[]);
/// assert!(address.is_unspecified());
/// ```
pub fn from_bytes<T: for<'a> Arbitrary<'a>>(bytes: &[u8]) -> T {
    T::arbitrary(&mut Unstructured::new(bytes)).expect("these bytes no longer give a value of this type")
}

pub(super) fn bytes_shape() -> Shape {
    /// Few enough that a derived `Arbitrary`, which has no depth limit, cannot overflow the stack.
    const MOST_BYTES: usize = 256;
    let bytes = Form::List { item: Box::new(u8::shape()), min: 0, max: MOST_BYTES };
    // Most types use a few bytes before they get to anything of interest, so every value has some.
    Shape::new(
        Form::Record { fields: vec![<[u64; 2]>::shape(), Shape::plain(bytes)], ordered: false },
        |value| {
            let bytes = bytes_of(value.data);
            format!("&{bytes:?}")
        },
    )
    .sealed()
}

pub(super) fn bytes_of(data: &Data) -> Vec<u8> {
    let (words, tail) = <([u64; 2], Vec<u8>)>::from_data(data);
    words.into_iter().flat_map(u64::to_le_bytes).chain(tail).collect()
}

/// `value` as a comment that nothing in it can end.
pub(super) fn comment(value: &dyn Debug) -> String {
    let text = format!("{value:?}").replace("*/", "* /").replace("/*", "/ *");
    let escaped =
        |c: char| if matches!(c, '"' | '\'' | '\\') { c.to_string() } else { c.escape_debug().to_string() };
    format!(" /* {} */", text.chars().map(escaped).collect::<String>())
}

impl<T: for<'a> Arbitrary<'a> + Debug> Describe for Foreign<T> {
    fn shape(&self) -> Shape {
        let show: fn(&Data) -> String = |data| {
            T::arbitrary(&mut Unstructured::new(&bytes_of(data)))
                .map_or(String::new(), |value| comment(&value))
        };
        bytes_shape().respelled(move |bytes, value| {
            format!("{}({bytes}{})", value.paths.path("mica_fuzz::from_bytes"), show(value.data))
        })
    }
}

impl<T: for<'a> Arbitrary<'a>> Build<'_> for Foreign<T> {
    type Out = T;
    type Store = ();
    fn build(&self, data: &Data, _: &mut ()) -> T {
        T::arbitrary(&mut Unstructured::new(&bytes_of(data))).unwrap_or_else(|_| reject())
    }
}

/// `&str`.
pub struct Text;

impl Describe for Text {
    fn shape(&self) -> Shape {
        Shape::text()
    }
}

impl<'a> Build<'a> for Text {
    type Out = &'a str;
    type Store = ();
    fn build(&self, data: &'a Data, _: &mut ()) -> &'a str {
        data.text()
    }
}

/// `&T`.
pub struct Borrowed<P>(pub P);

impl<P: Describe> Describe for Borrowed<P> {
    fn shape(&self) -> Shape {
        self.0.shape().borrowed()
    }
}

impl<'a, P: Build<'a, Out: 'a>> Build<'a> for Borrowed<P> {
    type Out = &'a P::Out;
    type Store = (Option<P::Out>, P::Store);
    #[inline]
    fn build(&self, data: &'a Data, (held, store): &'a mut Self::Store) -> Self::Out {
        held.insert(self.0.build(data, store))
    }
}

/// `Vec<T>`.
pub struct Many<P>(pub P);

impl<P: Describe> Describe for Many<P> {
    fn shape(&self) -> Shape {
        Shape::vector(self.0.shape())
    }
}

impl<'a, P: Build<'a>> Build<'a> for Many<P> {
    type Out = Vec<P::Out>;
    type Store = Vec<P::Store>;
    fn build(&self, data: &'a Data, stores: &'a mut Self::Store) -> Self::Out {
        stores.resize_with(data.items().len(), Default::default);
        data.items().iter().zip(stores).map(|(item, store)| self.0.build(item, store)).collect()
    }
}

/// `&[T]`, from a [`Many`].
pub struct Slice<P>(pub Many<P>);

impl<P: Describe> Describe for Slice<P> {
    fn shape(&self) -> Shape {
        Shape::slice(self.0.0.shape())
    }
}

impl<'a, P: Build<'a, Out: 'a>> Build<'a> for Slice<P> {
    type Out = &'a [P::Out];
    type Store = (Vec<P::Out>, Vec<P::Store>);
    fn build(&self, data: &'a Data, (held, stores): &'a mut Self::Store) -> Self::Out {
        *held = self.0.build(data, stores);
        held
    }
}

/// `[T; N]`, from a [`Many`].
pub struct Array<P, const N: usize>(pub Many<P>);

impl<P: Describe, const N: usize> Describe for Array<P, N> {
    fn shape(&self) -> Shape {
        Shape::array(self.0.0.shape(), N)
    }
}

impl<'a, P: Build<'a>, const N: usize> Build<'a> for Array<P, N> {
    type Out = [P::Out; N];
    type Store = Vec<P::Store>;
    fn build(&self, data: &'a Data, stores: &'a mut Self::Store) -> Self::Out {
        self.0.build(data, stores).try_into().unwrap_or_else(|_| reject())
    }
}

/// `impl IntoIterator`, from a [`Many`]. Its size hint is sometimes exact and sometimes not, since
/// `extend` often takes another path for each.
pub struct Feed<P>(pub Many<P>);

/// The iterator of a [`Feed`].
#[derive(Clone, Debug)]
pub struct Fed<T> {
    items: std::vec::IntoIter<T>,
    exact: bool,
}

impl<T> Iterator for Fed<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        self.items.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (if self.exact { self.items.len() } else { 0 }, Some(self.items.len()))
    }
}

impl<T> DoubleEndedIterator for Fed<T> {
    fn next_back(&mut self) -> Option<T> {
        self.items.next_back()
    }
}

impl<P: Describe> Feed<P> {
    /// Its shape where the call needs an `Iterator`, or else just an `IntoIterator`.
    pub fn shape_as(&self, iterator: bool) -> Shape {
        let hint =
            Shape::choice(vec![Variant::new("exact", vec![]).weighted(2), Variant::new("filtered", vec![])]);
        Shape::new(Form::Record { fields: vec![self.0.shape(), hint], ordered: false }, move |value| {
            let adapter = match (value.data.items()[1].variant(), iterator) {
                (0, false) => "",
                (0, true) => ".into_iter()",
                _ => ".into_iter().filter(|_| true)",
            };
            format!("{}{adapter}", value.parts[0])
        })
    }
}

impl<'a, P: Build<'a>> Build<'a> for Feed<P> {
    type Out = Fed<P::Out>;
    type Store = Vec<P::Store>;
    fn build(&self, data: &'a Data, stores: &'a mut Self::Store) -> Self::Out {
        Fed {
            items: self.0.build(&data.items()[0], stores).into_iter(),
            exact: data.items()[1].variant() == 0,
        }
    }
}

/// Another plan's argument, passed through a function.
pub struct Mapped<P, F>(pub P, pub F);

impl<'a, P: Build<'a>, T, F: Fn(P::Out) -> T> Build<'a> for Mapped<P, F> {
    type Out = T;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> T {
        self.1(self.0.build(data, store))
    }
}

/// A plan whose shape the macro has already worked out.
impl Describe for Shape {
    fn shape(&self) -> Shape {
        self.clone()
    }
}

/// `Option<T>`.
pub struct Maybe<P>(pub P);

impl<P: Describe> Describe for Maybe<P> {
    fn shape(&self) -> Shape {
        Shape::option(self.0.shape())
    }
}

impl<'a, P: Build<'a>> Build<'a> for Maybe<P> {
    type Out = Option<P::Out>;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> Self::Out {
        Some(self.0.build(data.items().first()?, store))
    }
}

/// `Result<T, E>`.
pub struct Either<P, Q>(pub P, pub Q);

impl<P: Describe, Q: Describe> Describe for Either<P, Q> {
    fn shape(&self) -> Shape {
        Shape::result(self.0.shape(), self.1.shape())
    }
}

impl<'a, P: Build<'a>, Q: Build<'a>> Build<'a> for Either<P, Q> {
    type Out = Result<P::Out, Q::Out>;
    type Store = (P::Store, Q::Store);
    fn build(&self, data: &'a Data, (ok, error): &'a mut Self::Store) -> Self::Out {
        let inner = &data.items()[0];
        if data.variant() == 0 { Ok(self.0.build(inner, ok)) } else { Err(self.1.build(inner, error)) }
    }
}

/// `impl RangeBounds<T>`.
pub struct Bounds<P>(pub P);

impl<P: Describe> Describe for Bounds<P> {
    fn shape(&self) -> Shape {
        let ends = |between: &'static str| {
            let form = Form::Record { fields: vec![self.0.shape(), self.0.shape()], ordered: true };
            vec![Shape::new(form, move |value| value.parts.join(between))]
        };
        let end = |before, after| vec![self.0.shape().wrapped(before, after)];
        let variants = vec![
            Variant::new("..", vec![]),
            Variant::new("a..", end("", "..")).weighted(3),
            Variant::new("..b", end("..", "")).weighted(2),
            Variant::new("a..b", ends("..")).weighted(5),
            Variant::new("..=b", end("..=", "")),
            Variant::new("a..=b", ends("..=")).weighted(3),
            Variant::new("after a", end("(std::ops::Bound::Excluded(", "), std::ops::Bound::Unbounded)")),
            Variant::new("after a, before b", ends("), std::ops::Bound::Excluded(")),
            Variant::new("after a, to b", ends("), std::ops::Bound::Included(")),
        ];
        Shape::new(Form::Choice(Choice::new(variants)), |value| match value.data.variant() {
            0 => "..".to_owned(),
            1..=6 => value.parts.concat(),
            _ => format!("(std::ops::Bound::Excluded({}))", value.parts[0]),
        })
    }
}

impl<'a, P: Build<'a>> Build<'a> for Bounds<P> {
    type Out = (Bound<P::Out>, Bound<P::Out>);
    type Store = (P::Store, P::Store);
    fn build(&self, data: &'a Data, (low, high): &'a mut Self::Store) -> Self::Out {
        use Bound::{Excluded, Included, Unbounded};
        let Some(inner) = data.items().first() else { return (Unbounded, Unbounded) };
        let end = |at: usize| &inner.items()[at];
        let (start, end) = match data.variant() {
            1 => (Included(inner), Unbounded),
            2 => (Unbounded, Excluded(inner)),
            3 => (Included(end(0)), Excluded(end(1))),
            4 => (Unbounded, Included(inner)),
            5 => (Included(end(0)), Included(end(1))),
            6 => (Excluded(inner), Unbounded),
            7 => (Excluded(end(0)), Excluded(end(1))),
            _ => (Excluded(end(0)), Included(end(1))),
        };
        (start.map(|data| self.0.build(data, low)), end.map(|data| self.0.build(data, high)))
    }
}

/// `Bound<T>`.
pub struct End<P>(pub P);

impl<P: Describe> Describe for End<P> {
    fn shape(&self) -> Shape {
        Shape::bound(self.0.shape())
    }
}

impl<'a, P: Build<'a>> Build<'a> for End<P> {
    type Out = Bound<P::Out>;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> Self::Out {
        data.bound().map(|end| self.0.build(end, store))
    }
}

/// A tuple of plans.
pub struct Fields<T>(pub T);

macro_rules! fields {
    ($($field:ident $index:tt)*) => {
        impl<$($field: Describe),*> Describe for Fields<($($field,)*)> {
            fn shape(&self) -> Shape {
                Shape::tuple(vec![$(self.0.$index.shape()),*])
            }
        }

        impl<'a, $($field: Build<'a>),*> Build<'a> for Fields<($($field,)*)> {
            type Out = ($($field::Out,)*);
            type Store = ($($field::Store,)*);
            fn build(&self, data: &'a Data, store: &'a mut Self::Store) -> Self::Out {
                ($(self.0.$index.build(&data.items()[$index], &mut store.$index),)*)
            }
        }
    };
}
crate::tuples::for_each_arity!(fields);

impl Shape {
    /// An operand of the abstract type at this position.
    pub fn operand(kind: u8, mode: Mode) -> Self {
        let shape = Self::plain(Form::Operand(Operand { kind: crate::value::Kind(kind), mode }));
        match mode {
            Mode::Move | Mode::Copy => shape,
            Mode::Shared => shape.wrapped("&", ""),
            Mode::Unique => shape.wrapped("&mut ", ""),
        }
    }
}

const LIVE: &str = "a fault in Mica: an operand holds no value";

/// An abstract type, by value.
pub struct Moved<'s, T>(pub &'s Slots<T>);

impl<T> Build<'_> for Moved<'_, T> {
    type Out = T;
    type Store = ();
    #[inline]
    fn build(&self, data: &Data, _: &mut ()) -> T {
        self.0.cell(data.var()).take().expect(LIVE)
    }
}

/// An abstract type that is `Clone`, by value.
pub struct Cloned<'s, T>(pub &'s Slots<T>);

impl<T: Clone> Build<'_> for Cloned<'_, T> {
    type Out = T;
    type Store = ();
    #[inline]
    fn build(&self, data: &Data, _: &mut ()) -> T {
        self.0.cell(data.var()).borrow().clone().expect(LIVE)
    }
}

/// An abstract type, by `&`.
pub struct Shared<'s, T>(pub &'s Slots<T>);

impl<'a, 's: 'a, T> Build<'a> for Shared<'s, T> {
    type Out = &'a T;
    type Store = Option<Ref<'s, Option<T>>>;
    #[inline]
    fn build(&self, data: &Data, store: &'a mut Self::Store) -> &'a T {
        store.insert(self.0.cell(data.var()).borrow()).as_ref().expect(LIVE)
    }
}

/// An abstract type, by `&mut`.
pub struct Unique<'s, T>(pub &'s Slots<T>);

impl<'a, 's: 'a, T> Build<'a> for Unique<'s, T> {
    type Out = &'a mut T;
    type Store = Option<RefMut<'s, Option<T>>>;
    #[inline]
    fn build(&self, data: &Data, store: &'a mut Self::Store) -> &'a mut T {
        store.insert(self.0.cell(data.var()).borrow_mut()).as_mut().expect(LIVE)
    }
}
