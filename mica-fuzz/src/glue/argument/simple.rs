//! Adapters for a single value, or a reference to one.

use std::marker::PhantomData;

use super::adapter::{ArgumentAdapter, Build};
use crate::model::{Data, Shape, Value, Wrapper};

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
    #[inline]
    fn build_each(&self, list: &Data, _: &mut Vec<()>) -> Vec<T> {
        T::from_list(list)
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

/// Another adapter's argument, passed through a function.
pub struct Mapped<P, F>(pub P, pub F);

impl<'a, P: Build<'a>, T, F: Fn(P::Out) -> T> Build<'a> for Mapped<P, F> {
    type Out = T;
    type Store = P::Store;
    fn build(&self, data: &'a Data, store: &'a mut P::Store) -> T {
        self.1(self.0.build(data, store))
    }
}
