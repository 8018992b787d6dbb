//! Adapters for results that hold other results.

use std::collections::VecDeque;
use std::fmt::{self, Debug};

use super::result::{Inspect, Offset, ResultAdapter, Verbatim};
use crate::exec::Call;
use crate::exec::same_multiset;
use crate::exec::{Compare, ResultClass};
use crate::model::View;
use crate::model::limits;

/// `Option<T>`.
pub struct Optional<P>(pub P);

impl<P: ResultAdapter> ResultAdapter for Optional<P> {
    const SLOTS: usize = P::SLOTS;
    const OPERATIONS: usize = P::OPERATIONS;
    fn view(&self) -> View {
        View::Option(Box::new(self.0.view()))
    }
}

impl<R, P: Inspect<R>> Inspect<Option<R>> for Optional<P> {
    type Seen = Option<P::Seen>;
    fn inspect(&self, result: Option<R>, at: Offset, call: &mut Call<'_>) -> Self::Seen {
        Some(self.0.inspect(result?, at, call))
    }
}

/// `Result<T, E>`.
pub struct Fallible<P, Q>(pub P, pub Q);

impl<P: ResultAdapter, Q: ResultAdapter> ResultAdapter for Fallible<P, Q> {
    const SLOTS: usize = P::SLOTS + Q::SLOTS;
    const OPERATIONS: usize = P::OPERATIONS + Q::OPERATIONS;
    fn view(&self) -> View {
        View::Result(Box::new(self.0.view()), Box::new(self.1.view()))
    }
}

impl<R, E, P: Inspect<R>, Q: Inspect<E>> Inspect<Result<R, E>> for Fallible<P, Q> {
    type Seen = Result<P::Seen, Q::Seen>;
    fn inspect(&self, result: Result<R, E>, at: Offset, call: &mut Call<'_>) -> Self::Seen {
        match result {
            Ok(value) => Ok(self.0.inspect(value, at, call)),
            Err(error) => Err(self.1.inspect(error, at.after::<P>(), call)),
        }
    }
}

/// `Box<T>`.
pub struct Unboxed<P>(pub P);

impl<P: ResultAdapter> ResultAdapter for Unboxed<P> {
    const SLOTS: usize = P::SLOTS;
    const OPERATIONS: usize = P::OPERATIONS;
    fn view(&self) -> View {
        View::Boxed(Box::new(self.0.view()))
    }
}

impl<R, P: Inspect<R>> Inspect<Box<R>> for Unboxed<P> {
    type Seen = P::Seen;
    fn inspect(&self, result: Box<R>, at: Offset, call: &mut Call<'_>) -> P::Seen {
        self.0.inspect(*result, at, call)
    }
}

/// A collection, and whether the order of its items is ignored.
pub struct Items<P>(pub P, pub bool);

/// What is left of a collection.
pub struct Collected<T> {
    /// Its items.
    pub items: Vec<T>,
    /// Whether their order is ignored.
    pub unordered: bool,
}

/// Unordered items print sorted, so that the report points at a real difference.
impl<T: Debug> Debug for Collected<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.unordered {
            return self.items.fmt(out);
        }
        let mut printed: Vec<_> = self.items.iter().map(|item| Verbatim(format!("{item:?}"))).collect();
        printed.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        out.debug_set().entries(printed).finish()
    }
}

impl<T: Compare> Compare for Collected<T> {
    fn same(&self, other: &Self) -> bool {
        if self.unordered { same_multiset(&self.items, &other.items) } else { self.items.same(&other.items) }
    }
    fn numbers(&self, found: &mut Vec<i128>) {
        self.items.numbers(found);
        if self.unordered {
            found.sort_unstable();
        }
    }
    fn class(&self) -> ResultClass {
        self.items.class()
    }
}

impl<P: ResultAdapter> ResultAdapter for Items<P> {
    const SLOTS: usize = P::SLOTS * View::KEPT_ITEMS;
    const OPERATIONS: usize = P::OPERATIONS;
    fn view(&self) -> View {
        View::Items { item: Box::new(self.0.view()), unordered: self.1 }
    }
}

impl<R: IntoIterator, P: Inspect<R::Item>> Inspect<R> for Items<P> {
    type Seen = Collected<P::Seen>;
    fn inspect(&self, result: R, at: Offset, call: &mut Call<'_>) -> Self::Seen {
        let (mut items, at) = (Vec::new(), at.items(self.1));
        let mut rest = result.into_iter().take(limits::SIZE as usize).peekable();
        while let Some(item) = rest.next() {
            items.push(self.0.inspect(item, at.item::<P>(items.len(), rest.peek().is_none()), call));
        }
        Collected { items, unordered: self.1 }
    }
}

/// A type with one parameter that Mica can look inside, whatever alias it goes by.
#[diagnostic::on_unimplemented(
    message = "Mica cannot look inside `{Self}` for an abstract type or an iterator",
    note = "return it in `Option`, `Result`, `Vec`, `VecDeque`, `Box`, an array or a tuple, or mark the method `#[mica(skip)]`"
)]
pub trait Container {
    /// Its error type, or `()`.
    type Error;
    /// The adapter for it.
    type Adapter<P, Q>;
    /// Joins the adapters for its parameter and its error type.
    fn adapter<P, Q>(inner: P, error: Q, unordered: bool) -> Self::Adapter<P, Q>;
}

/// Stands for the parameter of a [`Container`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parameter;

macro_rules! containers {
    ($([$($generics:tt)*] $container:ty, $error:ty => $adapter:ty, |$inner:ident, $other:pat, $unordered:pat_param| $make:expr;)*) => {$(
        impl<$($generics)*> Container for $container {
            type Error = $error;
            type Adapter<P, Q> = $adapter;
            fn adapter<P, Q>($inner: P, $other: Q, $unordered: bool) -> $adapter {
                $make
            }
        }
    )*};
}
containers! {
    [] Option<Parameter>, () => Optional<P>, |inner, _, _| Optional(inner);
    [E] Result<Parameter, E>, E => Fallible<P, Q>, |inner, error, _| Fallible(inner, error);
    [] Box<Parameter>, () => Unboxed<P>, |inner, _, _| Unboxed(inner);
    [] Vec<Parameter>, () => Items<P>, |inner, _, unordered| Items(inner, unordered);
    [] VecDeque<Parameter>, () => Items<P>, |inner, _, unordered| Items(inner, unordered);
}

/// A tuple of adapters.
pub struct Parts<T>(pub T);

macro_rules! parts {
    ($($field:ident $index:tt)*) => {
        impl<$($field: ResultAdapter),*> ResultAdapter for Parts<($($field,)*)> {
            const SLOTS: usize = 0 $(+ $field::SLOTS)*;
            const OPERATIONS: usize = 0 $(+ $field::OPERATIONS)*;
            fn view(&self) -> View {
                View::Tuple(vec![$(self.0.$index.view()),*])
            }
        }
    };
}
crate::model::tuples::for_each_arity!(parts);

macro_rules! look_at_parts {
    ([$($adapter:ident $result:ident $index:tt)*]) => {};
    ([$($adapter:ident $result:ident $index:tt)*] $next_plan:ident $next_result:ident $next:tt $($rest:tt)*) => {
        look_at_parts!(@impl $($adapter $result $index)* $next_plan $next_result $next);
        look_at_parts!([$($adapter $result $index)* $next_plan $next_result $next] $($rest)*);
    };
    (@impl $($adapter:ident $result:ident $index:tt)*) => {
        impl<$($result, $adapter: Inspect<$result>),*> Inspect<($($result,)*)> for Parts<($($adapter,)*)> {
            type Seen = ($($adapter::Seen,)*);
            fn inspect(&self, result: ($($result,)*), mut at: Offset, call: &mut Call<'_>) -> Self::Seen {
                ($({
                    let next = at.after::<$adapter>();
                    self.0.$index.inspect(result.$index, std::mem::replace(&mut at, next), call)
                },)*)
            }
        }
    };
}
look_at_parts!([] A M 0 B N 1 C O 2 D P 3 E Q 4 F R 5 G S 6 H T 7 I U 8 J V 9 K W 10 L X 11);
