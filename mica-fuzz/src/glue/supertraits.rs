//! What the methods of standard supertraits need: fallbacks for where the macro has guessed wrong.

use super::result::Collected;
use crate::exec::{Call, Compare};

/// Stands in for the items that exist only if a supertrait is the standard trait of its name.
pub trait Unguarded {
    /// The supertrait is another trait.
    const IS_LOOKALIKE: bool = true;

    /// The function of a method that the two types do not have. It leaves each call out.
    fn function<L, R>() -> fn(&L, &R, &mut Call<'_>) {
        |_, _, call| _ = call.admit(false)
    }
}

/// Notes whether the sides gave their items in different orders, unless one of the `iterators`, given by the names
/// of their types, is over a hash table.
pub fn watch_order<T: Compare>(
    call: &mut Call<'_>,
    seen: &(Option<Collected<T>>, Option<Collected<T>>),
    iterators: [&str; 2],
) {
    let is_hashed = |name: &&str| name.contains("std::collections::hash::") || name.contains("hashbrown::");
    if let (Some(reference), Some(candidate)) = seen
        && !reference.items.same(&candidate.items)
        && !iterators.iter().any(is_hashed)
    {
        call.gaps().order_differed = true;
    }
}
