//! Implements a trait for tuples of one to twelve fields, as the standard library does.

macro_rules! for_each_arity {
    ($implement:ident) => {
        $crate::model::tuples::for_each_arity!($implement [] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
    };
    ($implement:ident [$($done:tt)*]) => {};
    ($implement:ident [$($done:tt)*] $field:ident $index:tt $($rest:tt)*) => {
        $implement!($($done)* $field $index);
        $crate::model::tuples::for_each_arity!($implement [$($done)* $field $index] $($rest)*);
    };
}
pub(crate) use for_each_arity;
