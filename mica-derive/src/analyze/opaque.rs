//! What can be done with a result that is known only by its bounds, as `impl Trait` is.

use syn::TypeParamBound;

use super::known_traits::ITERATORS;
use crate::model::Printing;
use crate::syntax::{self, find_bound, has_bound};

/// Whether a type with these bounds is used up where it is returned.
pub fn is_consumed(bounds: &[TypeParamBound]) -> bool {
    has_bound(bounds, ITERATORS) || has_bound(bounds, &["IntoIterator", "Future"])
}

/// How a type with these bounds can be printed alike on both sides, if it can.
pub fn printing(bounds: &[TypeParamBound]) -> Option<Printing> {
    let deref = find_bound(bounds, &["Deref", "DerefMut"]);
    let printing = if let Some(target) = deref.and_then(|bound| syntax::binding(bound, "Target")) {
        if has_bound(bounds, &["DerefMut"]) { Printing::DerefMut(target) } else { Printing::Deref(target) }
    } else if let Some(target) = syntax::first_argument_of(bounds, &["AsRef"]) {
        Printing::AsRef(target.clone())
    } else if has_bound(bounds, &["Display"]) {
        Printing::Display
    } else if has_bound(bounds, &["Debug"]) {
        Printing::Debug
    } else {
        return None;
    };
    match &printing {
        Printing::Deref(target) | Printing::DerefMut(target) | Printing::AsRef(target)
            if syntax::mentions(target, &["Self"]) =>
        {
            None
        }
        _ => Some(printing),
    }
}
