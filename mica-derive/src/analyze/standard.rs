//! The methods that a supertrait from the standard library adds to a signature.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{PathSegment, Type, TypeParamBound, parse_quote};

use super::known_traits::{ITERATORS, UNARY_OPERATORS, is_operator, is_standard};
use super::parts::Part;
use crate::syntax::{self, Substitution, has_bound, source, without_lifetimes};

/// A standard trait, reduced to the methods that Mica calls.
pub struct StandardTrait {
    /// The path within `std`.
    pub path: TokenStream,
    pub headers: TokenStream,
}

/// The type that a bound is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    SelfType,
    Reference,
}

/// The standard traits that the bounds on `Self` and those on `&Self` ask for.
pub fn parts(on_self: &[TypeParamBound], on_reference: &[TypeParamBound]) -> Vec<Part> {
    let mut traits = derivable_traits(on_self);
    for bound in standard_bounds(on_self) {
        traits.extend(traits_with_arguments(bound, on_self));
    }
    traits.extend(iterator_traits(on_self));
    let mut parts = to_parts(traits, Subject::SelfType);

    let operators =
        standard_bounds(on_reference).filter_map(|bound| operator_trait(bound, Subject::Reference));
    parts.extend(to_parts(operators.collect(), Subject::Reference));
    parts
}

/// Those of the [`parts`] for `on_self` that `bound`, which is one of them, asks for.
pub fn parts_for(bound: &TypeParamBound, on_self: &[TypeParamBound]) -> Vec<Part> {
    let alone = std::slice::from_ref(bound);
    let mut traits = derivable_traits(alone);
    traits.extend(standard_bounds(alone).flat_map(|bound| traits_with_arguments(bound, on_self)));
    if has_bound(alone, ITERATORS) {
        traits.extend(iterator_traits(on_self));
    }
    to_parts(traits, Subject::SelfType)
}

fn traits_with_arguments(bound: &PathSegment, on_self: &[TypeParamBound]) -> Vec<StandardTrait> {
    let mut traits = Vec::from_iter(conversion_trait(bound));
    traits.extend(index_traits(bound, on_self));
    traits.extend(operator_trait(bound, Subject::SelfType));
    traits
}

fn standard_bounds(bounds: &[TypeParamBound]) -> impl Iterator<Item = &PathSegment> {
    syntax::trait_paths(bounds).filter(|path| is_standard(path)).map(syntax::last)
}

/// Makes a part of each trait, once.
pub fn to_parts(traits: Vec<StandardTrait>, subject: Subject) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut seen = BTreeSet::new();
    for StandardTrait { path, headers } in traits {
        if seen.insert(path.to_string()) {
            parts.push(Part {
                item: parse_quote!(trait Standard { #headers }),
                via: Some(parse_quote!(::std::#path)),
                on_reference: subject == Subject::Reference,
                substitution: Substitution::default(),
                subject: None,
            });
        }
    }
    parts
}

/// `Clone`, `Default` and the comparisons, each of which may be implied by another trait.
fn derivable_traits(bounds: &[TypeParamBound]) -> Vec<StandardTrait> {
    let has = |names: &[&str]| {
        let mut segments = syntax::trait_paths(bounds).map(syntax::last);
        segments.any(|bound| syntax::is_named(bound, names) && takes_only_self(bound))
    };
    let mut traits = Vec::new();
    if has(&["Clone", "Copy"]) {
        let headers = quote! { fn clone(&self) -> Self; fn clone_from(&mut self, source: &Self); };
        traits.push(StandardTrait { path: quote!(clone::Clone), headers });
    }
    if has(&["Default"]) {
        traits.push(StandardTrait {
            path: quote!(default::Default),
            headers: quote! { fn default() -> Self; },
        });
    }
    if has(&["PartialEq", "Eq", "PartialOrd", "Ord"]) {
        traits.push(StandardTrait { path: quote!(cmp::PartialEq), headers: comparisons(&["eq", "ne"]) });
    }
    if has(&["PartialOrd", "Ord"]) {
        let mut headers =
            quote! { fn partial_cmp(&self, other: &Self) -> ::std::option::Option<::std::cmp::Ordering>; };
        headers.extend(comparisons(&["lt", "le", "gt", "ge"]));
        traits.push(StandardTrait { path: quote!(cmp::PartialOrd), headers });
    }
    if has(&["Ord"]) {
        let headers = quote! { fn cmp(&self, other: &Self) -> ::std::cmp::Ordering; };
        traits.push(StandardTrait { path: quote!(cmp::Ord), headers });
    }
    traits
}

/// Whether `bound` is `PartialEq` or `PartialEq<Self>`, say, and not `PartialEq<str>`.
fn takes_only_self(bound: &PathSegment) -> bool {
    syntax::type_arguments(bound).iter().all(|ty| source(ty) == "Self")
}

fn comparisons(names: &[&str]) -> TokenStream {
    let names = names.iter().map(|name| format_ident!("{name}"));
    quote!(#(fn #names(&self, other: &Self) -> bool;)*)
}

pub fn first_argument(bound: &PathSegment) -> Option<Type> {
    syntax::type_arguments(bound).first().map(|ty| without_lifetimes(ty))
}

/// The traits that take in values of another type.
fn conversion_trait(bound: &PathSegment) -> Option<StandardTrait> {
    let other = first_argument(bound)?;
    match bound.ident.to_string().as_str() {
        "FromIterator" => Some(StandardTrait {
            path: quote!(iter::FromIterator<#other>),
            headers: quote! { fn from_iter(items: impl IntoIterator<Item = #other>) -> Self; },
        }),
        "Extend" => Some(StandardTrait {
            path: quote!(iter::Extend<#other>),
            headers: quote! { fn extend(&mut self, items: impl IntoIterator<Item = #other>); },
        }),
        "From" => Some(StandardTrait {
            path: quote!(convert::From<#other>),
            headers: quote! { fn from(value: #other) -> Self; },
        }),
        _ => None,
    }
}

/// `Index`, and `IndexMut` if `bound` is that. Either of the two among `bounds` may give the `Output`.
fn index_traits(bound: &PathSegment, bounds: &[TypeParamBound]) -> Vec<StandardTrait> {
    if !syntax::is_named(bound, &["Index", "IndexMut"]) {
        return Vec::new();
    }
    let Some(index) = first_argument(bound) else { return Vec::new() };
    let has_same_index = |other: &&PathSegment| {
        other.ident.to_string().starts_with("Index")
            && first_argument(other).is_some_and(|other| source(&other) == source(&index))
    };
    let mut related = syntax::trait_paths(bounds).map(syntax::last).filter(has_same_index);
    let Some(output) = related.find_map(|other| syntax::binding(other, "Output")) else { return Vec::new() };

    let mut traits = vec![StandardTrait {
        path: quote!(ops::Index<#index>),
        headers: quote! { fn index(&self, index: #index) -> &#output; },
    }];
    if bound.ident == "IndexMut" {
        traits.push(StandardTrait {
            path: quote!(ops::IndexMut<#index>),
            headers: quote! { fn index_mut(&mut self, index: #index) -> &mut #output; },
        });
    }
    traits
}

fn operator_trait(bound: &PathSegment, subject: Subject) -> Option<StandardTrait> {
    let ident = &bound.ident;
    let name = ident.to_string();
    if !is_operator(&name) {
        return None;
    }
    let method = format_ident!("{}", name.replace("Assign", "_assign").to_lowercase());
    let ampersand = (subject == Subject::Reference).then(|| quote!(&));
    let left: Type = parse_quote!(#ampersand Self);
    let right = first_argument(bound).unwrap_or_else(|| left.clone());

    let headers = if name.ends_with("Assign") && subject == Subject::SelfType {
        quote! { fn #method(&mut self, other: #right); }
    } else {
        let output = without_lifetimes(&syntax::binding(bound, "Output")?);
        if UNARY_OPERATORS.contains(&name.as_str()) {
            quote! { fn #method(#ampersand self) -> #output; }
        } else {
            quote! { fn #method(#ampersand self, other: #right) -> #output; }
        }
    };
    let path =
        if source(&right) == source(&left) { quote!(ops::#ident) } else { quote!(ops::#ident<#right>) };
    Some(StandardTrait { path, headers })
}

/// What an iterator must get right. Its `size_hint` may differ freely.
fn iterator_traits(bounds: &[TypeParamBound]) -> Vec<StandardTrait> {
    let segments = syntax::trait_paths(bounds).map(syntax::last);
    let mut iterators = segments.filter(|bound| syntax::is_named(bound, ITERATORS));
    let Some(item) = iterators.find_map(|bound| syntax::binding(bound, "Item")) else { return Vec::new() };

    let mut traits = vec![StandardTrait {
        path: quote!(iter::Iterator),
        headers: quote! { fn next(&mut self) -> ::std::option::Option<#item>; },
    }];
    if has_bound(bounds, &["DoubleEndedIterator"]) {
        traits.push(StandardTrait {
            path: quote!(iter::DoubleEndedIterator),
            headers: quote! { fn next_back(&mut self) -> ::std::option::Option<#item>; },
        });
    }
    if has_bound(bounds, &["ExactSizeIterator"]) {
        let headers = quote! { fn len(&self) -> usize; };
        traits.push(StandardTrait { path: quote!(iter::ExactSizeIterator), headers });
    }
    traits
}
