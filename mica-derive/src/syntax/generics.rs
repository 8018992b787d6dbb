//! Generic parameters and `where` clauses.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{
    GenericArgument, GenericParam, Generics, ItemTrait, Path, PredicateType, TypeParamBound, WherePredicate,
};

use super::paths::{arguments, last};
use super::substitution::Substitution;
use super::tokens::source;

/// The name and the default of a type or const parameter. A lifetime gives `None`.
pub fn name_and_default(parameter: &GenericParam) -> Option<(&Ident, Option<TokenStream>)> {
    match parameter {
        GenericParam::Type(parameter) => {
            let default = parameter.default.as_ref().map(|(_, ty)| ty.to_token_stream());
            Some((&parameter.ident, default))
        }
        GenericParam::Const(parameter) => {
            let default = parameter.default.as_ref().map(|(_, value)| value.to_token_stream());
            Some((&parameter.ident, default))
        }
        GenericParam::Lifetime(_) => None,
    }
}

pub fn where_predicates(generics: &Generics) -> impl Iterator<Item = &WherePredicate> {
    generics.where_clause.iter().flat_map(|clause| &clause.predicates)
}

/// The predicates of the `where` clause that bound a type, and not a lifetime.
pub fn type_predicates(generics: &Generics) -> impl Iterator<Item = &PredicateType> {
    where_predicates(generics).filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) => Some(predicate),
        _ => None,
    })
}

/// The trait bounds that `generics` puts on the type that is written `name`, inline or after `where`.
pub fn stated_bounds(generics: &Generics, name: &str) -> Vec<TypeParamBound> {
    let mut bounds = Vec::new();
    for parameter in generics.type_params() {
        if parameter.ident == name {
            bounds.extend(parameter.bounds.iter().cloned());
        }
    }
    for predicate in type_predicates(generics) {
        if source(&predicate.bounded_ty) == name {
            bounds.extend(predicate.bounds.iter().cloned());
        }
    }
    bounds.retain(|bound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_none()));
    bounds
}

/// Maps the parameters of `item` to the arguments in `path`: `T` to `u8` for `trait Set<T>` and `Set<u8>`.
pub fn parameters_of(item: &ItemTrait, path: &Path) -> Substitution {
    let mut lifetimes = Vec::new();
    let mut positional = Vec::new();
    for argument in arguments(last(path)) {
        match argument {
            GenericArgument::Lifetime(lifetime) => lifetimes.push(lifetime),
            GenericArgument::Type(_) | GenericArgument::Const(_) => positional.push(argument),
            _ => {}
        }
    }

    let mut substitution = Substitution::default();
    for (parameter, lifetime) in item.generics.lifetimes().zip(lifetimes) {
        substitution.set(&parameter.lifetime, lifetime);
    }
    let parameters = item.generics.params.iter().filter_map(name_and_default);
    for (index, (name, default)) in parameters.enumerate() {
        if let Some(argument) = positional.get(index) {
            substitution.set(name, argument);
        } else if let Some(default) = default {
            substitution.set(name, substitution.apply(&default));
        }
    }
    substitution
}
