//! Paths and their generic arguments.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{GenericArgument, Path, PathArguments, PathSegment, Type};

/// The name of `ident`, without any `r#`.
pub fn plain(ident: &Ident) -> String {
    ident.unraw().to_string()
}

pub fn last(path: &Path) -> &PathSegment {
    path.segments.last().expect("a path has a segment")
}

/// Whether `segment` has one of these names.
pub fn is_named(segment: &PathSegment, names: &[&str]) -> bool {
    names.iter().any(|name| segment.ident == name)
}

/// What stands between the angle brackets of `segment`.
pub fn arguments(segment: &PathSegment) -> Vec<&GenericArgument> {
    match &segment.arguments {
        PathArguments::AngleBracketed(angled) => angled.args.iter().collect(),
        _ => Vec::new(),
    }
}

pub fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let mut types = Vec::new();
    for argument in arguments(segment) {
        if let GenericArgument::Type(ty) = argument {
            types.push(ty);
        }
    }
    types
}

/// The `T` of `Trait<name = T>`. `Trait<name: Bounds>` gives `impl Bounds`.
pub fn binding(segment: &PathSegment, name: &str) -> Option<Type> {
    arguments(segment).into_iter().find_map(|argument| match argument {
        GenericArgument::AssocType(bound) if bound.ident == name => Some(bound.ty.clone()),
        GenericArgument::Constraint(bound) if bound.ident == name => {
            let bounds = &bound.bounds;
            syn::parse2(quote!(impl #bounds)).ok()
        }
        _ => None,
    })
}

/// `path` without any generic arguments.
pub fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    for segment in &mut path.segments {
        segment.arguments = PathArguments::None;
    }
    path
}

/// `path` without its `Name = Type` arguments, as a trait is written after `as`.
pub fn without_bindings(path: &Path) -> Path {
    let is_positional = |argument: &&GenericArgument| {
        !matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
    };
    let mut path = path.clone();
    if let Some(segment) = path.segments.last_mut()
        && let PathArguments::AngleBracketed(angled) = &mut segment.arguments
    {
        angled.args = angled.args.iter().filter(is_positional).cloned().collect();
    }
    path
}

/// `use prefix::*;` for a path `prefix::Trait`, which imports the types that the trait's headers name.
pub fn glob_beside(path: &Path) -> Option<TokenStream> {
    let mut prefix: Vec<_> = without_arguments(path).segments.into_iter().collect();
    prefix.pop();
    if prefix.is_empty() {
        return None;
    }
    let root = path.leading_colon;
    Some(quote!(#[allow(unused_imports)] use #root #(#prefix::)* *;))
}
