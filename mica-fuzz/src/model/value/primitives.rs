//! [`Value`] for the language's own types, and those of the prelude.

use super::spelling::owned_string;
use super::{CharForm, Data, FloatForm, Form, IntForm, Shape, Value};

macro_rules! integers {
    ($($int:ident $bytes:literal $({ $($more:item)* })?),*) => {$(
        impl Value for $int {
            fn shape() -> Shape {
                Shape::plain(Form::Int(IntForm::new(stringify!($int), $bytes, $int::MIN as i128, $int::MAX as i128)))
            }
            #[inline]
            fn from_data(data: &Data) -> Self {
                data.int() as Self
            }
            fn to_data(&self) -> Data {
                Data::Int(*self as i128)
            }
            $($($more)*)?
        }
    )*};
}
integers!(u8 1 {
    #[inline]
    fn from_list(list: &Data) -> Vec<Self> {
        match list {
            Data::Bytes(bytes) => bytes.clone(),
            _ => list.items().iter().map(Self::from_data).collect(),
        }
    }
});
integers!(u16 2, u32 4, u64 8, u128 16, usize 8, i8 1, i16 2, i32 4, i64 8, i128 16, isize 8);

macro_rules! floats {
    ($($float:ident $single:literal),*) => {$(
        impl Value for $float {
            fn shape() -> Shape {
                Shape::plain(Form::Float(FloatForm { single: $single, range: None }))
            }
            fn from_data(data: &Data) -> Self {
                Self::from_bits(data.int() as _)
            }
            fn to_data(&self) -> Data {
                Data::Int(self.to_bits().into())
            }
        }
    )*};
}
floats!(f32 true, f64 false);

impl Value for bool {
    fn shape() -> Shape {
        Shape::plain(Form::Bool)
    }
    fn from_data(data: &Data) -> Self {
        data.int() != 0
    }
    fn to_data(&self) -> Data {
        Data::Int((*self).into())
    }
}

impl Value for char {
    fn shape() -> Shape {
        Shape::plain(Form::Char(CharForm::ANY))
    }
    fn from_data(data: &Data) -> Self {
        CharForm::ANY.wrap(data.int() as u32)
    }
    fn to_data(&self) -> Data {
        Data::Int(u32::from(*self).into())
    }
}

impl Value for String {
    fn shape() -> Shape {
        Shape::text().respelled(|text, _| owned_string(text))
    }
    fn from_data(data: &Data) -> Self {
        data.text().to_owned()
    }
    fn to_data(&self) -> Data {
        Data::Text(self.clone())
    }
}

impl<T: Value> Value for Option<T> {
    fn shape() -> Shape {
        Shape::option(T::shape())
    }
    fn from_data(data: &Data) -> Self {
        data.items().first().map(T::from_data)
    }
    fn to_data(&self) -> Data {
        Data::Variant(self.is_some().into(), self.iter().map(T::to_data).collect())
    }
}

impl<T: Value, E: Value> Value for Result<T, E> {
    fn shape() -> Shape {
        Shape::result(T::shape(), E::shape())
    }
    fn from_data(data: &Data) -> Self {
        let inner = &data.items()[0];
        if data.variant() == 0 { Ok(T::from_data(inner)) } else { Err(E::from_data(inner)) }
    }
    fn to_data(&self) -> Data {
        Data::Variant(self.is_err().into(), vec![self.as_ref().map_or_else(E::to_data, T::to_data)])
    }
}

impl<T: Value> Value for Vec<T> {
    fn shape() -> Shape {
        Shape::vector(T::shape())
    }
    fn from_data(data: &Data) -> Self {
        T::from_list(data)
    }
    fn to_data(&self) -> Data {
        Data::List(self.iter().map(T::to_data).collect())
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    fn shape() -> Shape {
        Shape::array(T::shape(), N)
    }
    fn from_data(data: &Data) -> Self {
        if let Data::Bytes(_) = data
            && let Ok(array) = T::from_list(data).try_into()
        {
            return array;
        }
        std::array::from_fn(|index| T::from_data(data.item(index)))
    }
    fn to_data(&self) -> Data {
        Data::List(self.iter().map(T::to_data).collect())
    }
}

impl Value for () {
    fn shape() -> Shape {
        Shape::tuple(Vec::new())
    }
    fn from_data(_: &Data) {}
    fn to_data(&self) -> Data {
        Data::List(Vec::new())
    }
}

macro_rules! tuple {
    ($($field:ident $index:tt)*) => {
        impl<$($field: Value),*> Value for ($($field,)*) {
            fn shape() -> Shape {
                Shape::tuple(vec![$($field::shape()),*])
            }
            fn from_data(data: &Data) -> Self {
                ($($field::from_data(&data.items()[$index]),)*)
            }
            fn to_data(&self) -> Data {
                Data::List(vec![$(self.$index.to_data()),*])
            }
        }
    };
}
crate::model::tuples::for_each_arity!(tuple);
