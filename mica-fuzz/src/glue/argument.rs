//! Adapters that build arguments.

use std::marker::PhantomData;

use crate::exec::reject;
use crate::model::{Data, Shape, Value, Wrapper};

/// An adapter for an argument.
pub trait ArgumentAdapter {
    /// The data that it builds from.
    fn shape(&self) -> Shape;
}

/// An adapter for an argument that may borrow for `'a`.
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

impl<T: Value> ArgumentAdapter for Owned<T> {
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

/// `&str`.
pub struct Text;

impl ArgumentAdapter for Text {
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

impl<P: ArgumentAdapter> ArgumentAdapter for Borrowed<P> {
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

/// `&mut T`, for an iterator or a reader, whose state afterwards is not compared.
pub struct MutBorrowed<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for MutBorrowed<P> {
    fn shape(&self) -> Shape {
        self.0.shape().wrapped(Wrapper::Unique)
    }
}

impl<'a, P: Build<'a, Out: 'a>> Build<'a> for MutBorrowed<P> {
    type Out = &'a mut P::Out;
    type Store = (Option<P::Out>, P::Store);
    fn build(&self, data: &'a Data, (held, store): &'a mut Self::Store) -> Self::Out {
        held.insert(self.0.build(data, store))
    }
}

/// `Vec<T>`.
pub struct Many<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for Many<P> {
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

impl<P: ArgumentAdapter> ArgumentAdapter for Slice<P> {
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

impl<P: ArgumentAdapter, const N: usize> ArgumentAdapter for Array<P, N> {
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

/// Another adapter's argument, passed through a function.
pub struct Mapped<P, F>(pub P, pub F);

impl<'a, P: Build<'a>, T, F: Fn(P::Out) -> T> Build<'a> for Mapped<P, F> {
    type Out = T;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> T {
        self.1(self.0.build(data, store))
    }
}

/// An adapter whose shape the macro has already worked out.
impl ArgumentAdapter for Shape {
    fn shape(&self) -> Shape {
        self.clone()
    }
}

/// `Option<T>`.
pub struct Maybe<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for Maybe<P> {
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

impl<P: ArgumentAdapter, Q: ArgumentAdapter> ArgumentAdapter for Either<P, Q> {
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

/// A tuple of adapters.
pub struct Fields<T>(pub T);

macro_rules! fields {
    ($($field:ident $index:tt)*) => {
        impl<$($field: ArgumentAdapter),*> ArgumentAdapter for Fields<($($field,)*)> {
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
crate::model::tuples::for_each_arity!(fields);
