//! The methods that a supertrait from the standard library adds.

use quote::{format_ident, quote};
use syn::{GenericArgument, ItemTrait, Path, PathArguments, TypeParamBound, parse_quote};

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
    "From",
    "Into",
    "AsRef",
    "AsMut",
    "Borrow",
    "Deref",
    "DerefMut",
    "IntoIterator",
    "Index",
    "IndexMut",
    "FromStr",
];
/// Traits of other crates whose derive macros would be taken for a signature's companion.
const DERIVED: &[&str] = &["Serialize", "Deserialize", "Arbitrary", "Zeroize", "Pod", "Zeroable"];
const ADDING: &[&str] =
    &["Clone", "Copy", "Default", "PartialEq", "Eq", "PartialOrd", "Ord", "FromIterator", "Extend"];
const BINARY: &[&str] = &["Add", "Sub", "Mul", "Div", "Rem", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"];
const UNARY: &[&str] = &["Neg", "Not"];

/// Whether `path` is known to name a trait that is not a signature.
pub fn is_standard(path: &Path) -> bool {
    let (first, name) = (&path.segments[0].ident, syntax::last(path).ident.to_string());
    let known = [INERT, ADDING, BINARY, UNARY].concat().contains(&name.as_str())
        || BINARY.contains(&name.trim_end_matches("Assign"));
    let in_std =
        |module: &syn::Ident| ["ops", "fmt", "cmp", "hash", "iter"].iter().any(|name| module == name);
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

/// For each standard trait among `bounds`, its path and the methods to call.
pub(super) fn methods(bounds: &[TypeParamBound]) -> Vec<(Path, ItemTrait)> {
    let has = |names| {
        find_bound(bounds, names)
            .is_some_and(|bound| syntax::type_arguments(bound).iter().all(|ty| syntax::source(ty) == "Self"))
    };
    let mut traits = Vec::new();
    if has(&["Clone", "Copy"]) {
        traits.push((
            quote!(clone::Clone),
            quote!(
                fn clone(&self) -> Self;
                fn clone_from(&mut self, source: &Self);
            ),
        ));
    }
    if has(&["Default"]) {
        traits.push((
            quote!(default::Default),
            quote!(
                fn default() -> Self;
            ),
        ));
    }
    if has(&["PartialEq", "Eq", "PartialOrd", "Ord"]) {
        traits.push((
            quote!(cmp::PartialEq),
            quote!(
                fn eq(&self, other: &Self) -> bool;
                fn ne(&self, other: &Self) -> bool;
            ),
        ));
    }
    if has(&["PartialOrd", "Ord"]) {
        let tests = ["lt", "le", "gt", "ge"].map(|name| format_ident!("{name}"));
        let order = quote!(::std::option::Option<::std::cmp::Ordering>);
        traits.push((quote!(cmp::PartialOrd), quote!(fn partial_cmp(&self, other: &Self) -> #order; #(fn #tests(&self, other: &Self) -> bool;)*)));
    }
    if has(&["Ord"]) {
        traits.push((
            quote!(cmp::Ord),
            quote!(
                fn cmp(&self, other: &Self) -> ::std::cmp::Ordering;
            ),
        ));
    }
    for bound in bounds {
        let Some(path) = syntax::trait_paths(std::slice::from_ref(bound)).find(|path| is_standard(path))
        else {
            continue;
        };
        let bound = syntax::last(path);
        let (ident, name) = (&bound.ident, bound.ident.to_string());
        let argument = syntax::type_arguments(bound).first().map(|ty| quote!(#ty));
        // A bound for every lifetime has no name outside its `for<..>`.
        if argument.as_ref().is_some_and(|ty| syntax::has_mark(ty, '\'')) {
            continue;
        }
        let (angled, operand) =
            (argument.as_ref().map(|ty| quote!(<#ty>)), argument.unwrap_or_else(|| quote!(Self)));
        let angled = angled.filter(|_| operand.to_string() != "Self");
        let method = format_ident!("{}", name.replace("Assign", "_assign").to_lowercase());
        traits.push(match (name.as_str(), syntax::binding(bound, "Output")) {
            ("FromIterator", _) => (
                quote!(iter::#ident<#operand>),
                quote!(fn from_iter(items: impl IntoIterator<Item = #operand>) -> Self;),
            ),
            ("Extend", _) => (
                quote!(iter::#ident<#operand>),
                quote!(fn extend(&mut self, items: impl IntoIterator<Item = #operand>);),
            ),
            (name, Some(output)) if BINARY.contains(&name) => {
                (quote!(ops::#ident #angled), quote!(fn #method(self, other: #operand) -> #output;))
            }
            (name, Some(output)) if UNARY.contains(&name) => {
                (quote!(ops::#ident), quote!(fn #method(self) -> #output;))
            }
            (name, _) if name.ends_with("Assign") => {
                (quote!(ops::#ident #angled), quote!(fn #method(&mut self, other: #operand);))
            }
            _ => continue,
        });
    }
    let mut seen = std::collections::BTreeSet::new();
    traits.retain(|(path, _)| seen.insert(path.to_string()));
    traits
        .into_iter()
        .map(|(path, methods)| (parse_quote!(::std::#path), parse_quote!(trait Standard { #methods })))
        .collect()
}
