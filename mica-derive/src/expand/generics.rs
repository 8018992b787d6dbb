//! Generic arguments, as code and as text for the table.

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{Generic, Model};

/// The argument as it stands between angle brackets.
pub fn argument(generic: &Generic) -> TokenStream {
    match generic {
        Generic::Type(ty) => ty.clone(),
        Generic::Const(value) => quote!({ #value }),
        Generic::Inferred => quote!(_),
    }
}

/// An expression that gives the argument as a `String`.
pub fn description(generic: &Generic) -> TokenStream {
    match generic {
        Generic::Type(ty) => quote!(__m::ToString::to_string(::core::any::type_name::<#ty>())),
        Generic::Const(value) => quote!(::std::format!("{:?}", #value)),
        Generic::Inferred => quote!(__m::ToString::to_string("_")),
    }
}

/// The trait as it is written after `as`, such as `Map<i32>`.
pub fn trait_path(model: &Model) -> TokenStream {
    let name = &model.name;
    let arguments = trait_arguments(model);
    quote!(#name<#(#arguments),*>)
}

/// The trait as a bound, which also fixes its concrete associated types, such as `Map<i32, Value = u8>`.
pub fn trait_bound(model: &Model) -> TokenStream {
    let name = &model.name;
    let mut arguments = trait_arguments(model);
    arguments.extend(model.bindings.iter().map(|(name, ty)| quote!(#name = #ty)));
    quote!(#name<#(#arguments),*>)
}

fn trait_arguments(model: &Model) -> Vec<TokenStream> {
    let mut arguments = vec![quote!('static); model.lifetimes];
    arguments.extend(model.arguments.iter().map(argument));
    arguments
}
