//! Chooses a type for each generic parameter of a method.

use proc_macro2::Ident;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericParam, Generics, TypeParamBound, WherePredicate};

use super::arguments::{INCIDENTAL, STRUCTURAL};
use super::{Part, generic, name_and_default, usual};
use crate::model::Generic;
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution, find_bound};

/// Traits that relate a key to the type that it is looked up by, in either direction.
const RELATING: [&str; 5] = ["Borrow", "Equivalent", "Comparable", "PartialEq", "PartialOrd"];

pub(super) fn predicates(generics: &Generics) -> impl Iterator<Item = &syn::PredicateType> {
    let all = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    all.filter_map(
        |predicate| if let WherePredicate::Type(predicate) = predicate { Some(predicate) } else { None },
    )
}

/// The bounds that `generics` puts on the type that is written `name`.
pub(super) fn stated_bounds(generics: &Generics, name: &str) -> Vec<TypeParamBound> {
    let inline = generics
        .type_params()
        .filter(|parameter| parameter.ident == name)
        .flat_map(|parameter| &parameter.bounds);
    let stated = predicates(generics)
        .filter(|predicate| syntax::source(&predicate.bounded_ty) == name)
        .flat_map(|predicate| &predicate.bounds);
    inline
        .chain(stated)
        .filter(|bound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_none()))
        .cloned()
        .collect()
}

/// Extends the substitution of `part` to the parameters of a method, and returns it with the arguments for a turbofish.
///
/// A parameter that stands for a closure, an iterator or the like becomes `impl Bounds`, so that both ways
/// to write such an argument are read by the same code.
pub(super) fn instantiate(
    generics: &Generics,
    part: &Part<'_>,
    options: &TraitOptions,
) -> (Substitution, Vec<Generic>) {
    let mut own = Substitution::default();
    let mut turbofish = Vec::new();
    for parameter in &generics.params {
        let Some((name, _)) = name_and_default(parameter) else { continue };
        let mut bounds = stated_bounds(generics, &name.to_string());
        let chosen = options.get(name).map(ToTokens::to_token_stream);
        // Another implementor of the signature can only be the same one.
        if chosen.is_none() && find_bound(&bounds, &[&part.item.ident.to_string()]).is_some() {
            own.set(name, quote_spanned!(name.span()=> Self));
            turbofish.push(None);
        } else if chosen.is_none()
            && matches!(parameter, GenericParam::Type(_))
            && find_bound(&bounds, STRUCTURAL).is_some()
        {
            let item = stated_bounds(generics, &format!("{name}::Item"));
            if !item.is_empty()
                && find_bound(&bounds, &["IntoIterator", "Iterator"])
                    .is_some_and(|bound| syntax::binding(bound, "Item").is_none())
            {
                let family =
                    &find_bound(&bounds, &["IntoIterator", "Iterator"]).map(|bound| bound.ident.clone());
                bounds = vec![syn::parse_quote!(#family<Item = impl #(#item)+*>)];
            }
            let exact = !stated_bounds(generics, &format!("{name}::IntoIter")).is_empty();
            let exact = exact.then(|| quote!(+ ExactSizeIterator));
            own.set(name, quote_spanned!(name.span()=> (impl #(#bounds)+* #exact)));
            turbofish.push(None);
        } else {
            own.set(
                name,
                chosen
                    .or_else(|| related(generics, &name.to_string(), &bounds))
                    .unwrap_or_else(|| usual(parameter)),
            );
            turbofish.push(Some((parameter, name)));
        }
    }
    let mut substitution = part.substitution.clone();
    for parameter in generics.lifetimes() {
        substitution.set(&parameter.lifetime, quote_spanned!(parameter.span()=> '_));
    }
    // One parameter's bounds may name another, so each round settles one more level.
    for _ in 0..own.0.len().min(4) {
        own.0 = own.0.iter().map(|(name, ty)| (name.clone(), own.apply(ty))).collect();
    }
    let own: Vec<_> = own.0.iter().map(|(name, ty)| (name, substitution.apply(ty))).collect();
    own.into_iter().for_each(|(name, ty)| substitution.set(name, ty));
    for name in generics.type_params().map(|parameter| &parameter.ident) {
        project(&mut substitution, name, &stated_bounds(generics, &name.to_string()));
    }
    let argument = |entry: Option<_>| {
        entry.map_or(Generic::Inferred, |(parameter, name)| generic(parameter, substitution.apply(name)))
    };
    let turbofish: Vec<_> = turbofish.into_iter().map(argument).collect();
    let needed = turbofish.iter().any(|argument| !matches!(argument, Generic::Inferred));
    (substitution, if needed { turbofish } else { Vec::new() })
}

/// Gives a meaning to `name::Item` and its like, which are no paths once `name` is a concrete type.
pub(super) fn project(substitution: &mut Substitution, name: &Ident, bounds: &[TypeParamBound]) {
    let item = syntax::trait_paths(bounds).find_map(|path| syntax::binding(syntax::last(path), "Item"));
    let owner = syntax::trait_paths(bounds)
        .find(|path| !INCIDENTAL.iter().any(|name| syntax::last(path).ident == name));
    if let Some(item) = item {
        substitution.set(format!("{name}::Item"), substitution.apply(&item));
    } else if let Some(owner) = owner.filter(|_| find_bound(bounds, STRUCTURAL).is_none()) {
        let owner = super::standard::without_bindings(owner);
        substitution.set(format!("{name}::"), substitution.apply(&quote!(<#name as #owner>::)));
    }
}

/// The type that a parameter's relations point to: `K` for the `Q` of `K: Borrow<Q>`.
fn related(generics: &Generics, name: &str, bounds: &[TypeParamBound]) -> Option<proc_macro2::TokenStream> {
    let argument = |bounds: &[TypeParamBound], traits| {
        Some(syntax::type_arguments(find_bound(bounds, traits)?).first()?.to_token_stream())
    };
    let borrower = predicates(generics).find(|predicate| {
        let bounds: Vec<_> = predicate.bounds.iter().cloned().collect();
        argument(&bounds, &RELATING).is_some_and(|target| target.to_string() == name)
    });
    let collection = || argument(bounds, &["FromIterator"]).map(|item| quote!(::std::vec::Vec<#item>));
    let index = || {
        let is_text = argument(bounds, &["SliceIndex"])?.to_string() == "str";
        Some(if is_text { quote!(::std::ops::Range<usize>) } else { quote!(usize) })
    };
    let other = borrower
        .map(|predicate| predicate.bounded_ty.to_token_stream())
        .or_else(|| argument(bounds, &RELATING));
    other
        .or_else(|| argument(bounds, &["From"]))
        .or_else(collection)
        .or_else(index)
        .filter(|ty| !syntax::mentions(ty, &[name, "Self"]) || ty.to_string().contains("Self ::"))
}
