//! Adapters for results that hold a fixed number of other results.

use super::adapter::{Inspect, Offset, ResultAdapter};
use crate::exec::Call;
use crate::model::View;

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
    fn inspect(&self, result: Option<R>, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        Some(self.0.inspect(result?, offset, call))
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
    fn inspect(&self, result: Result<R, E>, offset: Offset, call: &mut Call<'_>) -> Self::Seen {
        match result {
            Ok(value) => Ok(self.0.inspect(value, offset, call)),
            Err(error) => {
                // An item that is not kept may stand at another place on the other side.
                if offset.slot.is_some() {
                    self.1.note_error(&error, call);
                }
                Err(self.1.inspect(error, offset.after::<P>(), call))
            }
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
    fn inspect(&self, result: Box<R>, offset: Offset, call: &mut Call<'_>) -> P::Seen {
        self.0.inspect(*result, offset, call)
    }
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

/// Implements `Inspect` for each prefix of a list of fields: an adapter, its result and its index for each.
macro_rules! inspect_parts {
    ([$($adapter:ident $result:ident $index:tt)*]) => {};
    ([$($adapter:ident $result:ident $index:tt)*] $next_adapter:ident $next_result:ident $next:tt $($rest:tt)*) => {
        inspect_parts!(@impl $($adapter $result $index)* $next_adapter $next_result $next);
        inspect_parts!([$($adapter $result $index)* $next_adapter $next_result $next] $($rest)*);
    };
    (@impl $($adapter:ident $result:ident $index:tt)*) => {
        impl<$($result, $adapter: Inspect<$result>),*> Inspect<($($result,)*)> for Parts<($($adapter,)*)> {
            type Seen = ($($adapter::Seen,)*);
            fn inspect(&self, result: ($($result,)*), mut offset: Offset, call: &mut Call<'_>) -> Self::Seen {
                ($({
                    let next = offset.after::<$adapter>();
                    self.0.$index.inspect(result.$index, std::mem::replace(&mut offset, next), call)
                },)*)
            }
        }
    };
}
inspect_parts!([] A M 0 B N 1 C O 2 D P 3 E Q 4 F R 5 G S 6 H T 7 I U 8 J V 9 K W 10 L X 11);
