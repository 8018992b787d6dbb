//! Adapters for arguments that hold other arguments.

use super::adapter::{ArgumentAdapter, Build};
use crate::exec::reject;
use crate::model::{Data, Shape};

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
        self.0.build_each(data, stores)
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
