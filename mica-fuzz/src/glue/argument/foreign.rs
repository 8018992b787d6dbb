//! Arguments of types that have `Arbitrary`.

use std::fmt::Debug;
use std::marker::PhantomData;

use arbitrary::{Arbitrary, Unstructured};

use super::adapter::{ArgumentAdapter, Build};
use crate::exec::reject;
use crate::model::{Data, Form, Shape, Value};
use crate::syntax::Expr;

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
    const MAX_BYTES: usize = 256;
    let bytes = Form::List { item: Box::new(u8::shape()), min: 0, max: MAX_BYTES };
    // Most types use a few bytes before they get to anything of interest, so every value has some.
    Shape::new(
        Form::Record { fields: vec![<[u64; 2]>::shape(), Shape::plain(bytes)], ordered: false },
        |value| {
            let bytes = bytes_of(value.data).into_iter().map(|byte| Expr::int(byte.into()));
            Expr::array(bytes.collect()).borrowed()
        },
    )
    .literal_only()
}

pub(super) fn bytes_of(data: &Data) -> Vec<u8> {
    let (words, tail) = <([u64; 2], Vec<u8>)>::from_data(data);
    words.into_iter().flat_map(u64::to_le_bytes).chain(tail).collect()
}

impl<T: for<'a> Arbitrary<'a> + Debug> ArgumentAdapter for Foreign<T> {
    fn shape(&self) -> Shape {
        let show: fn(&Data) -> Option<String> = |data| {
            let value = T::arbitrary(&mut Unstructured::new(&bytes_of(data))).ok()?;
            Some(format!("{value:?}"))
        };
        bytes_shape().respelled(move |bytes, value| {
            let argument = match show(value.data) {
                Some(shown) => bytes.commented(shown),
                None => bytes,
            };
            Expr::call(value.paths.path("mica_fuzz::from_bytes"), [argument])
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
