//! What `where` clauses ask of `Self`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Result, TypeParamBound};

use super::known_traits::qualify_operator;
use crate::syntax::{self, Substitution};

/// The bounds that a `where` clause puts on the type that is written `subject`, whatever its lifetime.
pub fn bounds_on(
    generics: &Generics,
    substitution: &Substitution,
    subject: &str,
) -> Result<Vec<TypeParamBound>> {
    let mut bounds = Vec::new();
    for predicate in syntax::type_predicates(generics) {
        if syntax::source(&syntax::without_lifetimes(&predicate.bounded_ty)) == subject {
            for bound in &predicate.bounds {
                bounds.push(substitution.parsed(bound)?);
            }
        }
    }
    Ok(bounds)
}

/// The predicates on `Self` or its associated types, which must be asked of each implementor.
pub fn predicates_on_self(generics: &Generics, substitution: &Substitution) -> Vec<TokenStream> {
    let mut predicates = Vec::new();
    for predicate in syntax::type_predicates(generics) {
        let ty = substitution.apply(&predicate.bounded_ty);
        let bounds: Vec<_> = syntax::trait_paths(&predicate.bounds)
            .filter(|path| syntax::last(path).ident != "Sized")
            .map(qualify_operator)
            .collect();
        if bounds.is_empty() || !syntax::mentions(&ty, &["Self"]) {
            continue;
        }
        let binder = &predicate.lifetimes;
        let concrete = substitution.apply(&quote!(#binder #ty: #(#bounds)+*));
        let has_free_lifetime = binder.is_none() && syntax::has_punct(&concrete, '\'');
        if !has_free_lifetime && !mentions_parameter(&concrete, generics) {
            predicates.push(concrete);
        }
    }
    predicates
}

fn mentions_parameter(tokens: &TokenStream, generics: &Generics) -> bool {
    let mut parameters = generics.params.iter().filter_map(syntax::name_and_default);
    parameters.any(|(name, _)| syntax::mentions(tokens, &[&name.to_string()]))
}
