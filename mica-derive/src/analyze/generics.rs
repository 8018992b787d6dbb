//! Chooses a type for each generic parameter of a method.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{GenericParam, Generics, TypeParamBound};

use super::known_traits::{INCIDENTAL, STRUCTURAL};
use super::parts::Part;
use crate::model::Generic;
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution, find_bound, first_argument_of, has_bound, stated_bounds};

/// The traits that relate a key to the type that it is looked up by, in either direction.
const RELATING: &[&str] = &["Borrow", "Equivalent", "Comparable", "PartialEq", "PartialOrd"];

/// One parameter's bounds may name another parameter. Such chains are resolved in at most this many rounds.
const MAX_ROUNDS: usize = 4;

/// The concrete form of a method's generics.
pub struct Instance {
    /// Makes the parameters of the method and of its trait concrete.
    pub substitution: Substitution,
    /// The arguments of the turbofish, or none if the compiler infers them all.
    pub turbofish: Vec<Generic>,
}

/// What a parameter is replaced by.
enum Choice {
    /// A type or a constant that the turbofish gives.
    Explicit(TokenStream),
    /// A type that the compiler infers from the argument.
    Inferred(TokenStream),
}

pub fn instantiate_method(generics: &Generics, part: &Part, options: &TraitOptions) -> Instance {
    let mut choices = Vec::new();
    let mut own = Substitution::default();
    for parameter in &generics.params {
        let Some((name, _)) = syntax::name_and_default(parameter) else { continue };
        let choice = match options.get(name) {
            Some(chosen) => Choice::Explicit(chosen.to_token_stream()),
            None => choose(parameter, name, generics, &part.item.ident),
        };
        let (Choice::Explicit(replacement) | Choice::Inferred(replacement)) = &choice;
        own.set(name, replacement);
        choices.push((parameter, name, choice));
    }
    for _ in 0..choices.len().min(MAX_ROUNDS) {
        own = own.then(&own);
    }

    let mut substitution = part.substitution.clone();
    for parameter in generics.lifetimes() {
        substitution.set(&parameter.lifetime, quote_spanned!(parameter.span()=> '_));
    }
    for (name, replacement) in own.then(&substitution).entries() {
        substitution.set(name, replacement);
    }
    add_projections(&mut substitution, generics);

    let mut turbofish = Vec::new();
    for (parameter, name, choice) in choices {
        turbofish.push(match choice {
            Choice::Explicit(_) => generic_argument(parameter, substitution.apply(name)),
            Choice::Inferred(_) => Generic::Inferred,
        });
    }
    if turbofish.iter().all(|argument| matches!(argument, Generic::Inferred)) {
        turbofish.clear();
    }
    Instance { substitution, turbofish }
}

/// Chooses for a parameter that the user has not made concrete.
fn choose(parameter: &GenericParam, name: &Ident, generics: &Generics, signature: &Ident) -> Choice {
    let bounds = stated_bounds(generics, &name.to_string());
    if has_bound(&bounds, &[&signature.to_string()]) {
        // A program has only one implementor of the signature on each side.
        return Choice::Inferred(quote_spanned!(name.span()=> Self));
    }
    if matches!(parameter, GenericParam::Type(_)) && has_bound(&bounds, STRUCTURAL) {
        return Choice::Inferred(as_impl_trait(name, bounds, generics));
    }
    match implied_type(generics, &name.to_string(), &bounds) {
        Some(ty) => Choice::Explicit(ty),
        None => Choice::Explicit(usual_argument(parameter)),
    }
}

/// Writes a parameter that stands for a closure, an iterator or the like as `(impl Bounds)`, so that the
/// same code reads both ways to declare such an argument.
fn as_impl_trait(name: &Ident, mut bounds: Vec<TypeParamBound>, generics: &Generics) -> TokenStream {
    let item_bounds = stated_bounds(generics, &format!("{name}::Item"));
    if let Some(iterator) = find_bound(&bounds, &["IntoIterator", "Iterator"])
        && !item_bounds.is_empty()
        && syntax::binding(iterator, "Item").is_none()
    {
        let iterator = &iterator.ident;
        bounds = vec![syn::parse_quote!(#iterator<Item = impl #(#item_bounds)+*>)];
    }
    let bounds_into_iter = !stated_bounds(generics, &format!("{name}::IntoIter")).is_empty();
    let exact_size = bounds_into_iter.then(|| quote!(+ ExactSizeIterator));
    quote_spanned!(name.span()=> (impl #(#bounds)+* #exact_size))
}

/// The type that a parameter's bounds point to, such as `K` for the `Q` of `K: Borrow<Q>`.
fn implied_type(generics: &Generics, name: &str, bounds: &[TypeParamBound]) -> Option<TokenStream> {
    let ty = if let Some(key) = type_related_to(generics, name) {
        key
    } else if let Some(other) = first_argument_of(bounds, RELATING) {
        other.to_token_stream()
    } else if let Some(source) = first_argument_of(bounds, &["From"]) {
        source.to_token_stream()
    } else if let Some(item) = first_argument_of(bounds, &["FromIterator"]) {
        quote!(::std::vec::Vec<#item>)
    } else {
        let indexed = first_argument_of(bounds, &["SliceIndex"])?;
        if syntax::source(indexed) == "str" { quote!(::std::ops::Range<usize>) } else { quote!(usize) }
    };
    let is_associated_type = ty.to_string().contains("Self ::");
    if syntax::mentions(&ty, &[name, "Self"]) && !is_associated_type {
        return None;
    }
    Some(ty)
}

/// The `K` of a predicate such as `K: Borrow<name>`.
fn type_related_to(generics: &Generics, name: &str) -> Option<TokenStream> {
    for predicate in syntax::type_predicates(generics) {
        let bounds: Vec<_> = predicate.bounds.iter().cloned().collect();
        if first_argument_of(&bounds, RELATING).is_some_and(|target| syntax::source(target) == name) {
            return Some(predicate.bounded_ty.to_token_stream());
        }
    }
    None
}

/// Gives a meaning to `T::Item` and its like, which are not paths once `T` is a concrete type.
pub fn add_projections(substitution: &mut Substitution, generics: &Generics) {
    for parameter in generics.type_params() {
        let name = &parameter.ident;
        let bounds = stated_bounds(generics, &name.to_string());
        let owner =
            syntax::trait_paths(&bounds).find(|path| !syntax::is_named(syntax::last(path), INCIDENTAL));
        if let Some(item) = syntax::item_of(&bounds) {
            substitution.set(format!("{name}::Item"), substitution.apply(&item));
        } else if let Some(owner) = owner
            && !has_bound(&bounds, STRUCTURAL)
        {
            let owner = syntax::without_bindings(owner);
            substitution.set(format!("{name}::"), substitution.apply(&quote!(<#name as #owner>::)));
        }
    }
}

/// What a parameter becomes when nothing says otherwise.
pub fn usual_argument(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Const(parameter) if syntax::mentions(&parameter.ty, &["bool"]) => quote!(true),
        GenericParam::Const(_) => quote!(4),
        _ => quote_spanned!(parameter.span()=> i32),
    }
}

pub fn generic_argument(parameter: &GenericParam, argument: TokenStream) -> Generic {
    match parameter {
        GenericParam::Const(_) => Generic::Const(argument),
        _ => Generic::Type(argument),
    }
}
