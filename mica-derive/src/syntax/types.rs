//! Questions about a type as it is written.

use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, TypeReference};

use super::paths::{last, type_arguments};

pub const PRIMITIVES: [&str; 16] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32", "f64",
    "bool", "char",
];

/// The standard library and the runtime implement their traits for tuples of up to this many fields.
pub const LONGEST_TUPLE: usize = 12;

/// `ty` without the parentheses or invisible groups around it.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => bare(&inner.elem),
        Type::Paren(inner) => bare(&inner.elem),
        _ => ty,
    }
}

/// The last name in a path type, and its type arguments: `("Vec", [u8])` for `std::vec::Vec<u8>`.
pub fn named(ty: &Type) -> Option<(String, Vec<&Type>)> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => {
            let segment = last(&path.path);
            Some((segment.ident.to_string(), type_arguments(segment)))
        }
        _ => None,
    }
}

pub fn is_mut_reference(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(reference) if reference.mutability.is_some())
}

pub fn is_static(reference: &TypeReference) -> bool {
    reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static")
}

/// `ty` with each lifetime but `'static` elided. One that `for<..>` binds has no name outside the binder.
pub fn without_lifetimes(ty: &Type) -> Type {
    let mut ty = ty.clone();
    ElideLifetimes.visit_type_mut(&mut ty);
    ty
}

struct ElideLifetimes;

impl VisitMut for ElideLifetimes {
    fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
        if !is_static(reference) {
            reference.lifetime = None;
        }
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = Lifetime::new("'_", lifetime.span());
        }
    }
}
