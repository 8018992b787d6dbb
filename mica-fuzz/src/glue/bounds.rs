//! Ranges of any kind as arguments.

use std::ops::Bound;

use super::argument::{ArgumentAdapter, Build};
use crate::model::{Choice, Data, Form, Shape, Variant};

/// `impl RangeBounds<T>`.
pub struct Bounds<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for Bounds<P> {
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

impl<P: ArgumentAdapter> ArgumentAdapter for End<P> {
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
