//! Iterators as arguments.

use super::argument::{Build, Describe, Many};
use crate::model::{Data, Form, Shape, Variant};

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
            match (value.data.items()[1].variant(), iterator) {
                (0, false) => value.parts[0].clone(),
                (0, true) => value.paths.iterator(&value.parts[0]),
                _ => value.paths.iterator(&value.parts[0]) + ".filter(|_| true)",
            }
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
