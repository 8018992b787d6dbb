//! The methods that a supertrait from the standard library adds.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, ItemTrait, Path, PathArguments, PathSegment, Type, TypeParamBound, parse_quote};

use super::arguments::ITERATORS;
use crate::syntax::{self, find_bound};

/// Traits that add no method: what they give is no part of a type's behaviour, or may differ freely.
const INERT: &[&str] = &[
    "Sized",
    "Send",
    "Sync",
    "Unpin",
    "UnwindSafe",
    "RefUnwindSafe",
    "Any",
    "Debug",
    "Display",
    "Hash",
    "Error",
    "Into",
    "AsRef",
    "AsMut",
    "Borrow",
    "Deref",
    "DerefMut",
    "IntoIterator",
    "FromStr",
];
/// Traits of other crates whose derive macros would be taken for a signature's companion.
const DERIVED: &[&str] = &["Serialize", "Deserialize", "Arbitrary", "Zeroize", "Pod", "Zeroable"];
const ADDING: &[&str] = &[
    "Clone",
    "Copy",
    "Default",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "FromIterator",
    "Extend",
    "From",
    "Index",
    "IndexMut",
];
const BINARY: &[&str] = &["Add", "Sub", "Mul", "Div", "Rem", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"];
const UNARY: &[&str] = &["Neg", "Not"];

fn is_operator(name: &str) -> bool {
    UNARY.contains(&name) || BINARY.contains(&name.trim_end_matches("Assign"))
}

/// Whether each method of the trait at `path` is one that Mica calls, or one whose name reports take care over.
pub(super) fn is_known(path: &Path) -> bool {
    const QUIET: &[&str] =
        &["Sized", "Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe", "Debug", "Display", "Hash"];
    let name = syntax::last(path).ident.to_string();
    [QUIET, ADDING].concat().contains(&name.as_str()) || is_operator(&name)
}

/// `path`, from the root if it is an operator, so that an emitted test need not import it.
pub(super) fn in_full(path: &Path) -> Path {
    let last = syntax::last(path);
    if is_operator(&last.ident.to_string()) && is_standard(path) {
        parse_quote!(::std::ops::#last)
    } else {
        path.clone()
    }
}

/// Whether `path` is known to name a trait that is not a signature.
pub fn is_standard(path: &Path) -> bool {
    let (first, name) = (&path.segments[0].ident, syntax::last(path).ident.to_string());
    let known = [INERT, ADDING, ITERATORS].concat().contains(&name.as_str()) || is_operator(&name);
    let in_std = |module: &syn::Ident| {
        ["ops", "fmt", "cmp", "hash", "iter", "convert"].iter().any(|name| module == name)
    };
    first == "std"
        || first == "core"
        || (known && (path.segments.len() == 1 || in_std(first)))
        || DERIVED.contains(&name.as_str())
}

/// `path` without its `Name = Type` arguments, as it is written after `as`.
pub(super) fn without_bindings(path: &Path) -> Path {
    let mut path = path.clone();
    if let Some(PathArguments::AngleBracketed(angled)) =
        path.segments.last_mut().map(|segment| &mut segment.arguments)
    {
        let positional = |argument: &&GenericArgument| {
            !matches!(argument, GenericArgument::AssocType(_) | GenericArgument::Constraint(_))
        };
        angled.args = angled.args.iter().filter(positional).cloned().collect();
    }
    path
}

/// Frees types of the lifetimes that `for<..>` binds, which have no name outside it.
struct Unbind;

impl VisitMut for Unbind {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.take_if(|lifetime| lifetime.ident != "static");
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = syn::Lifetime::new("'_", lifetime.span());
        }
    }
}

pub(super) fn unbound(ty: &Type) -> Type {
    let mut ty = ty.clone();
    Unbind.visit_type_mut(&mut ty);
    ty
}

/// A standard trait, with the methods to call.
pub(super) struct Standard {
    pub path: Path,
    /// Whether it is implemented for `&Self`.
    pub on_reference: bool,
    pub item: ItemTrait,
}

/// A trait's path within `std`, and the headers of its methods.
type Headers = (TokenStream, TokenStream);

/// What the bounds on `Self`, and those on `&Self`, add.
pub(super) fn methods(on_self: &[TypeParamBound], on_reference: &[TypeParamBound]) -> Vec<Standard> {
    let standard = |bounds| syntax::trait_paths(bounds).filter(|path| is_standard(path)).map(syntax::last);
    let own = basic(on_self)
        .into_iter()
        .chain(
            standard(on_self)
                .flat_map(|bound| converting(bound, on_self).into_iter().chain(operator(bound, false))),
        )
        .chain(iterating(on_self))
        .map(|headers| (false, headers));
    let borrowed = standard(on_reference).filter_map(|bound| Some((true, operator(bound, true)?)));
    let mut seen = std::collections::BTreeSet::new();
    own.chain(borrowed)
        .filter(|(on_reference, (path, _))| seen.insert((*on_reference, path.to_string())))
        .map(|(on_reference, (path, methods))| Standard {
            path: parse_quote!(::std::#path),
            on_reference,
            item: parse_quote!(trait Standard { #methods }),
        })
        .collect()
}

/// `Clone`, `Default` and the comparisons, each of which may be implied by another.
fn basic(bounds: &[TypeParamBound]) -> Vec<Headers> {
    let has = |names: &[&str]| {
        syntax::trait_paths(bounds).map(syntax::last).any(|bound| {
            names.iter().any(|name| bound.ident == name)
                && syntax::type_arguments(bound).iter().all(|ty| syntax::source(ty) == "Self")
        })
    };
    let tests = |names: &[&str]| {
        let names = names.iter().map(|name| format_ident!("{name}"));
        quote!(#(fn #names(&self, other: &Self) -> bool;)*)
    };
    let (order, ordering_tests) = (quote!(::std::cmp::Ordering), tests(&["lt", "le", "gt", "ge"]));
    let traits: [(&[&str], _, _); 5] = [
        (
            &["Clone", "Copy"],
            quote!(clone::Clone),
            quote! { fn clone(&self) -> Self; fn clone_from(&mut self, source: &Self); },
        ),
        (&["Default"], quote!(default::Default), quote! { fn default() -> Self; }),
        (&["PartialEq", "Eq", "PartialOrd", "Ord"], quote!(cmp::PartialEq), tests(&["eq", "ne"])),
        (
            &["PartialOrd", "Ord"],
            quote!(cmp::PartialOrd),
            quote! { fn partial_cmp(&self, other: &Self) -> ::std::option::Option<#order>; #ordering_tests },
        ),
        (&["Ord"], quote!(cmp::Ord), quote! { fn cmp(&self, other: &Self) -> #order; }),
    ];
    traits.into_iter().filter(|(names, ..)| has(names)).map(|(_, path, methods)| (path, methods)).collect()
}

fn argument(bound: &PathSegment) -> Option<Type> {
    syntax::type_arguments(bound).first().map(|ty| unbound(ty))
}

/// The traits that take in a value of another type.
fn converting(bound: &PathSegment, bounds: &[TypeParamBound]) -> Vec<Headers> {
    let Some(other) = argument(bound) else { return Vec::new() };
    let items = quote!(items: impl IntoIterator<Item = #other>);
    match bound.ident.to_string().as_str() {
        "FromIterator" => {
            vec![(quote!(iter::FromIterator<#other>), quote! { fn from_iter(#items) -> Self; })]
        }
        "Extend" => vec![(quote!(iter::Extend<#other>), quote! { fn extend(&mut self, #items); })],
        "From" => vec![(quote!(convert::From<#other>), quote! { fn from(value: #other) -> Self; })],
        name @ ("Index" | "IndexMut") => {
            let same_index = |own: &&PathSegment| {
                own.ident.to_string().starts_with("Index")
                    && argument(own).is_some_and(|own| syntax::source(&own) == syntax::source(&other))
            };
            let mut family = syntax::trait_paths(bounds).map(syntax::last).filter(same_index);
            let Some(item) = family.find_map(|own| syntax::binding(own, "Output")) else { return Vec::new() };
            let read = (quote!(ops::Index<#other>), quote! { fn index(&self, index: #other) -> &#item; });
            let write = (
                quote!(ops::IndexMut<#other>),
                quote! { fn index_mut(&mut self, index: #other) -> &mut #item; },
            );
            if name == "Index" { vec![read] } else { vec![read, write] }
        }
        _ => Vec::new(),
    }
}

fn operator(bound: &PathSegment, on_reference: bool) -> Option<Headers> {
    let (ident, name) = (&bound.ident, Some(bound.ident.to_string()).filter(|name| is_operator(name))?);
    let method = format_ident!("{}", name.replace("Assign", "_assign").to_lowercase());
    let and = on_reference.then(|| quote!(&));
    let own: Type = parse_quote!(#and Self);
    let other = argument(bound).unwrap_or_else(|| own.clone());
    let angled = (syntax::source(&other) != syntax::source(&own)).then(|| quote!(<#other>));
    let header = match syntax::binding(bound, "Output").map(|output| unbound(&output)) {
        _ if name.ends_with("Assign") && !on_reference => quote! { fn #method(&mut self, other: #other); },
        Some(output) if UNARY.contains(&name.as_str()) => quote! { fn #method(#and self) -> #output; },
        Some(output) => quote! { fn #method(#and self, other: #other) -> #output; },
        None => return None,
    };
    Some((quote!(ops::#ident #angled), header))
}

/// What an iterator must get right. Its `size_hint` may differ freely.
fn iterating(bounds: &[TypeParamBound]) -> Vec<Headers> {
    let family = syntax::trait_paths(bounds).map(syntax::last);
    let mut family = family.filter(|bound| ITERATORS.iter().any(|name| bound.ident == name));
    let Some(item) = family.find_map(|bound| syntax::binding(bound, "Item")) else { return Vec::new() };
    let next = quote!(::std::option::Option<#item>);
    let mut traits = vec![(quote!(iter::Iterator), quote! { fn next(&mut self) -> #next; })];
    if find_bound(bounds, &["DoubleEndedIterator"]).is_some() {
        traits.push((quote!(iter::DoubleEndedIterator), quote! { fn next_back(&mut self) -> #next; }));
    }
    if find_bound(bounds, &["ExactSizeIterator"]).is_some() {
        traits.push((quote!(iter::ExactSizeIterator), quote! { fn len(&self) -> usize; }));
    }
    traits
}
