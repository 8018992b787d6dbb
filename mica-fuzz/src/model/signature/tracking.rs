//! Tells whether a signature has elements that account for their drops.

use std::any::TypeId;

use super::{Method, TraitInfo, View};
use crate::model::{Form, Meaning, Shape};

/// The module that defines `Tracked` and `TrackedUnit`, as `type_name` gives it. Users reach them from the root.
pub(crate) const TRACKED_MODULE: &str = "mica_fuzz::glue::tracked";

/// Where Mica has no shape for a type, as for one that a `with` function makes, it has only the compiler's name for it.
pub(super) fn is_tracked(info: &TraitInfo, methods: &[Method]) -> bool {
    let is_in_result = |view: &View| matches!(view, View::Leaf { name, .. } if name.contains(TRACKED_MODULE));
    info.arguments.iter().any(|(_, full)| full.contains(TRACKED_MODULE))
        || info.spellings.iter().any(|(full, _)| full.contains(TRACKED_MODULE))
        || methods.iter().any(|method| method.info.view.any(&is_in_result))
        || methods.iter().flat_map(Method::shapes).any(|shape| holds_element(shape, &mut Vec::new()))
}

/// `seen` lists the user's types that have been looked at, so that a recursive type ends.
fn holds_element(shape: &Shape, seen: &mut Vec<TypeId>) -> bool {
    match &shape.form {
        _ if shape.meaning == Meaning::Tracked => true,
        Form::Named(named) if seen.contains(&named.id) => false,
        Form::Named(named) => {
            seen.push(named.id);
            holds_element(named.get(), seen)
        }
        _ => shape.children().into_iter().any(|child| holds_element(child, seen)),
    }
}
