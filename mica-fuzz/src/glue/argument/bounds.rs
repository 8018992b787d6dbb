//! Ranges of any kind as arguments.

use std::ops::Bound;

use super::adapter::{ArgumentAdapter, Build};
use crate::model::{Choice, Data, Form, Shape, Variant};
use crate::syntax::{Expr, RangeKind};

/// `impl RangeBounds<T>`.
pub struct Bounds<P>(pub P);

impl<P: ArgumentAdapter> ArgumentAdapter for Bounds<P> {
    fn shape(&self) -> Shape {
        let end = || self.0.shape();
        let both_ends = || Form::Record { fields: vec![end(), end()], ordered: true };
        let between = |kind| Shape::new(both_ends(), move |ends| ends.range(kind));
        let after =
            end().respelled(|start, _| excluding_start(start, Expr::path("std::ops::Bound::Unbounded")));
        let after_and = |end_bound: &'static str| {
            Shape::new(both_ends(), move |ends| {
                excluding_start(ends.parts[0].clone(), Expr::call(end_bound, [ends.parts[1].clone()]))
            })
        };
        let variants = vec![
            Variant::new("..", vec![]),
            Variant::new("a..", vec![end().range_from()]).weighted(3),
            Variant::new("..b", vec![end().range_to(RangeKind::Exclusive)]).weighted(2),
            Variant::new("a..b", vec![between(RangeKind::Exclusive)]).weighted(5),
            Variant::new("..=b", vec![end().range_to(RangeKind::Inclusive)]),
            Variant::new("a..=b", vec![between(RangeKind::Inclusive)]).weighted(3),
            Variant::new("after a", vec![after]),
            Variant::new("after a, before b", vec![after_and("std::ops::Bound::Excluded")]),
            Variant::new("after a, to b", vec![after_and("std::ops::Bound::Included")]),
        ];
        Shape::new(Form::Choice(Choice::new(variants)), |range| {
            range.parts.first().cloned().unwrap_or(Expr::FULL_RANGE)
        })
    }
}

/// No range syntax leaves out the start, so such a range is written as a pair of bounds.
fn excluding_start(start: Expr, end_bound: Expr) -> Expr {
    Expr::Tuple(vec![Expr::call("std::ops::Bound::Excluded", [start]), end_bound])
}

impl<'a, P: Build<'a>> Build<'a> for Bounds<P> {
    type Out = (Bound<P::Out>, Bound<P::Out>);
    type Store = (P::Store, P::Store);
    fn build(&self, data: &'a Data, (low, high): &'a mut Self::Store) -> Self::Out {
        use Bound::{Excluded, Included, Unbounded};
        let Some(inner) = data.items().first() else { return (Unbounded, Unbounded) };
        let pair = inner.items();
        // The numbers are the positions of the variants in `shape`.
        let (start, end) = match data.variant() {
            1 => (Included(inner), Unbounded),
            2 => (Unbounded, Excluded(inner)),
            3 => (Included(&pair[0]), Excluded(&pair[1])),
            4 => (Unbounded, Included(inner)),
            5 => (Included(&pair[0]), Included(&pair[1])),
            6 => (Excluded(inner), Unbounded),
            7 => (Excluded(&pair[0]), Excluded(&pair[1])),
            _ => (Excluded(&pair[0]), Included(&pair[1])),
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
