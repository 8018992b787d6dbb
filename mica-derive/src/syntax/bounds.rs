//! Questions about a list of trait bounds.

use syn::{Path, PathSegment, Type, TypeParamBound};

use super::paths::{binding, is_named, last, type_arguments};
use super::types::bare;

/// The bounds of `impl ..` or `dyn ..`.
pub fn bounds_of(ty: &Type) -> Option<Vec<TypeParamBound>> {
    match bare(ty) {
        Type::ImplTrait(ty) => Some(ty.bounds.iter().cloned().collect()),
        Type::TraitObject(ty) => Some(ty.bounds.iter().cloned().collect()),
        _ => None,
    }
}

/// The traits among `bounds`, which leaves out lifetimes and `?Sized`.
pub fn trait_paths<'a>(
    bounds: impl IntoIterator<Item = &'a TypeParamBound>,
) -> impl Iterator<Item = &'a Path> {
    bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(&bound.path),
        _ => None,
    })
}

/// The first of `bounds` that is a trait with one of these names.
pub fn find_bound<'a>(bounds: &'a [TypeParamBound], names: &[&str]) -> Option<&'a PathSegment> {
    trait_paths(bounds).map(last).find(|segment| is_named(segment, names))
}

pub fn has_bound(bounds: &[TypeParamBound], names: &[&str]) -> bool {
    find_bound(bounds, names).is_some()
}

/// The `T` of the first bound `Name<T>` with one of these names.
pub fn first_argument_of<'a>(bounds: &'a [TypeParamBound], names: &[&str]) -> Option<&'a Type> {
    type_arguments(find_bound(bounds, names)?).first().copied()
}

/// The `T` of the first bound that says `Item = T`.
pub fn item_of(bounds: &[TypeParamBound]) -> Option<Type> {
    trait_paths(bounds).find_map(|path| binding(last(path), "Item"))
}
