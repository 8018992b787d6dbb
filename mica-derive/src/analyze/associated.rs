//! Finds where the headers of a signature name its associated types.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{PathSegment, Signature, TraitItem, Type, TypePath};

use super::parts::{Part, associated_types};
use crate::options::MethodOptions;
use crate::syntax;

/// The `Name<..>` of `Self::Name<..>` or of `<Self as Trait>::Name<..>`.
pub fn named_by(ty: &TypePath) -> Option<&PathSegment> {
    let is_under_self = match &ty.qself {
        Some(qself) => syntax::source(&qself.ty) == "Self",
        None => ty.path.segments.len() == 2 && ty.path.segments[0].ident == "Self",
    };
    is_under_self.then(|| syntax::last(&ty.path))
}

/// Each associated type that `ty` names, with its arguments.
pub fn named_in(ty: &Type) -> Vec<PathSegment> {
    let mut found = Mentions::default();
    found.visit_type_mut(&mut ty.clone());
    found.0
}

/// Whether the result of some method names this associated type, or the bounds of another such type do.
pub fn is_returned(parts: &[Part], alias: &Ident) -> bool {
    let mut found = Mentions::default();
    for header in headers(parts) {
        found.visit_return_type_mut(&mut header.output.clone());
    }
    for ty in parts.iter().flat_map(|part| associated_types(&part.item)) {
        for bound in &ty.bounds {
            found.visit_type_param_bound_mut(&mut bound.clone());
        }
    }
    found.holds(alias)
}

/// Whether an argument of some method names this associated type.
pub fn is_taken(parts: &[Part], alias: &Ident) -> bool {
    let mut found = Mentions::default();
    for input in headers(parts).flat_map(|header| &header.inputs) {
        found.visit_fn_arg_mut(&mut input.clone());
    }
    found.holds(alias)
}

/// The headers of the methods that are not skipped.
fn headers(parts: &[Part]) -> impl Iterator<Item = &Signature> {
    parts.iter().flat_map(|part| &part.item.items).filter_map(|member| match member {
        TraitItem::Fn(function) if !MethodOptions::skips(&function.attrs) => Some(&function.sig),
        _ => None,
    })
}

#[derive(Default)]
struct Mentions(Vec<PathSegment>);

impl Mentions {
    fn holds(&self, alias: &Ident) -> bool {
        self.0.iter().any(|segment| segment.ident == *alias)
    }
}

impl VisitMut for Mentions {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        self.0.extend(named_by(ty).cloned());
        visit_mut::visit_type_path_mut(self, ty);
    }
}
