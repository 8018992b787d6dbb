//! The headers of the standard traits whose methods are optional.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{PathSegment, Type, TypeParamBound};

use crate::analyze::standard::{StandardTrait, first_argument};
use crate::syntax::{self, is_named, source, without_lifetimes};

/// The traits that `bound` on `Self` stands for. One of `siblings` may give its associated type.
pub fn on_self(bound: &PathSegment, siblings: &[TypeParamBound]) -> Vec<StandardTrait> {
    let name = bound.ident.to_string();
    let other = first_argument(bound).filter(is_concrete);
    match (name.as_str(), other) {
        ("FromStr", _) => {
            let result = fallible(quote!(Self), bound, "Err");
            vec![standard(quote!(str::FromStr), quote! { fn from_str(text: &str) -> #result; })]
        }
        ("Sum" | "Product", _) => Vec::from_iter(folding(bound)),
        ("PartialEq", Some(other)) => vec![equality(&other)],
        ("PartialOrd", Some(other)) => vec![equality(&other), ordering(&other)],
        ("Deref" | "DerefMut", _) => dereferencing(bound, siblings),
        ("IntoIterator", _) => Vec::from_iter(iteration(bound, quote!(self))),
        (_, Some(other)) => conversions(bound, &other),
        (_, None) => Vec::new(),
    }
}

/// The traits that `bound` on `&Self` stands for.
pub fn on_reference(bound: &PathSegment) -> Vec<StandardTrait> {
    if bound.ident == "IntoIterator" { Vec::from_iter(iteration(bound, quote!(&self))) } else { Vec::new() }
}

fn standard(path: TokenStream, headers: TokenStream) -> StandardTrait {
    StandardTrait { path, headers }
}

/// Whether `ty` is the same type on both sides.
fn is_concrete(ty: &Type) -> bool {
    !syntax::mentions(ty, &["Self", "impl"])
}

/// The `Target` that a `Deref` or a `DerefMut` among `siblings` gives, if it is concrete.
fn target(siblings: &[TypeParamBound]) -> Option<Type> {
    let mut related = syntax::trait_paths(siblings)
        .map(syntax::last)
        .filter(|bound| is_named(bound, &["Deref", "DerefMut"]));
    let ty = related.find_map(|bound| syntax::binding(bound, "Target"))?;
    Some(without_lifetimes(&ty)).filter(is_concrete)
}

/// A `Result` of `ok`. Its error is compared only if `bound` makes that concrete.
fn fallible(ok: TokenStream, bound: &PathSegment, associated: &str) -> TokenStream {
    match syntax::binding(bound, associated).filter(is_concrete) {
        Some(error) => {
            let error = without_lifetimes(&error);
            quote!(::std::result::Result<#ok, #error>)
        }
        None => quote!(::std::result::Result<#ok, impl Error>),
    }
}

fn conversions(bound: &PathSegment, other: &Type) -> Vec<StandardTrait> {
    let borrow = || standard(quote!(borrow::Borrow<#other>), quote! { fn borrow(&self) -> &#other; });
    match bound.ident.to_string().as_str() {
        "TryFrom" => {
            let result = fallible(quote!(Self), bound, "Error");
            vec![standard(
                quote!(convert::TryFrom<#other>),
                quote! { fn try_from(value: #other) -> #result; },
            )]
        }
        "TryInto" => {
            let result = fallible(quote!(#other), bound, "Error");
            vec![standard(quote!(convert::TryInto<#other>), quote! { fn try_into(self) -> #result; })]
        }
        "Into" => vec![standard(quote!(convert::Into<#other>), quote! { fn into(self) -> #other; })],
        "AsRef" => vec![standard(quote!(convert::AsRef<#other>), quote! { fn as_ref(&self) -> &#other; })],
        "AsMut" => {
            vec![standard(quote!(convert::AsMut<#other>), quote! { fn as_mut(&mut self) -> &mut #other; })]
        }
        "Borrow" => vec![borrow()],
        "BorrowMut" => {
            let headers = quote! { fn borrow_mut(&mut self) -> &mut #other; };
            vec![borrow(), standard(quote!(borrow::BorrowMut<#other>), headers)]
        }
        _ => Vec::new(),
    }
}

fn equality(other: &Type) -> StandardTrait {
    let headers = quote! { fn eq(&self, other: &#other) -> bool; fn ne(&self, other: &#other) -> bool; };
    standard(quote!(cmp::PartialEq<#other>), headers)
}

fn ordering(other: &Type) -> StandardTrait {
    let names = ["lt", "le", "gt", "ge"].map(|name| format_ident!("{name}"));
    let headers = quote! {
        fn partial_cmp(&self, other: &#other) -> ::std::option::Option<::std::cmp::Ordering>;
        #(fn #names(&self, other: &#other) -> bool;)*
    };
    standard(quote!(cmp::PartialOrd<#other>), headers)
}

/// `Sum` or `Product`, of `Self`, `&Self` or a concrete type.
fn folding(bound: &PathSegment) -> Option<StandardTrait> {
    let name = &bound.ident;
    let method = format_ident!("{}", name.to_string().to_lowercase());
    let (path, item) = match first_argument(bound).filter(|item| source(item) != "Self") {
        None => (quote!(iter::#name), quote!(Self)),
        Some(item) if is_concrete(&item) || source(&item) == "&Self" => {
            (quote!(iter::#name<#item>), quote!(#item))
        }
        Some(_) => return None,
    };
    Some(standard(path, quote! { fn #method(items: impl Iterator<Item = #item>) -> Self; }))
}

fn dereferencing(bound: &PathSegment, siblings: &[TypeParamBound]) -> Vec<StandardTrait> {
    let Some(target) = target(siblings) else { return Vec::new() };
    let mut traits = vec![standard(quote!(ops::Deref), quote! { fn deref(&self) -> &#target; })];
    if bound.ident == "DerefMut" {
        traits.push(standard(quote!(ops::DerefMut), quote! { fn deref_mut(&mut self) -> &mut #target; }));
    }
    traits
}

/// Two correct collections may give their items in different orders, so another order is only warned of.
fn iteration(bound: &PathSegment, receiver: TokenStream) -> Option<StandardTrait> {
    let item = Some(without_lifetimes(&syntax::binding(bound, "Item")?)).filter(is_concrete)?;
    let headers = quote! { #[mica(unordered)] fn into_iter(#receiver) -> impl IntoIterator<Item = #item>; };
    Some(standard(quote!(iter::IntoIterator), headers))
}
