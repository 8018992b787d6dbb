//! `#[signature]`: keeps the trait, and adds its enum, its companion macro and their impls.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, ItemTrait, TraitItem, TraitItemFn, parse_quote};

use super::companion::{self, Definition};
use super::{conditions, inherit};
use crate::options::{MethodOptions, TraitOptions};
use crate::{analyze, expand};

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemTrait>(item.clone()) else {
        let error = Error::new(Span::call_site(), "`#[signature]` goes on a trait").into_compile_error();
        return quote!(#error #item);
    };
    let kept = for_compiler(item.clone());
    let definition = Definition { options, item };
    let derived = conditions::ask(&definition).unwrap_or_else(|| derive(definition));
    quote!(#kept #derived)
}

/// All that is added to a trait, once its conditions have been evaluated.
pub fn derive(definition: Definition) -> TokenStream {
    let item = &definition.item;
    let options = TraitOptions::parse(definition.options.clone());
    let expression = analyze::expression_enum(item, &options.clone().unwrap_or_default());
    let enum_definition = expand::enum_definition(&expression);
    let companion = companion::define(&definition);
    let implementation = match options {
        Ok(_) => inherit::start(&definition),
        Err(error) => expand::stand_in(&item.ident, error),
    };
    quote!(#enum_definition #companion #implementation)
}

/// The trait as the compiler should see it: without our attributes, and with copies of its default bodies.
fn for_compiler(mut item: ItemTrait) -> ItemTrait {
    for member in &mut item.items {
        if let TraitItem::Fn(function) = member
            && MethodOptions::skips(&function.attrs)
        {
            // This attribute goes first, so that a lint level which the user sets wins.
            function.attrs.insert(0, parse_quote!(#[allow(dead_code)]));
        }
    }
    conditions::strip_our_attributes(&mut item);
    let mut copies = Vec::new();
    for member in &item.items {
        if let TraitItem::Fn(function) = member
            && function.default.is_some()
        {
            copies.push(TraitItem::Fn(hidden_copy(function)));
        }
    }
    item.items.extend(copies);
    item
}

/// `#[forward]` reaches the default body through this copy when the type has no method of that name.
fn hidden_copy(provided: &TraitItemFn) -> TraitItemFn {
    let mut copy = provided.clone();
    copy.sig.ident = companion::default_body_name(&provided.sig.ident);
    copy.attrs.retain(|attribute| attribute.path().is_ident("cfg") || attribute.path().is_ident("allow"));
    copy.attrs.push(parse_quote!(#[doc(hidden)]));
    copy.attrs.push(parse_quote! {
        #[allow(unused, deprecated, non_snake_case, async_fn_in_trait, clippy::all, clippy::pedantic)]
    });
    copy
}
