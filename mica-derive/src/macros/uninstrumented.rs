//! For mica-fuzz's own use: keeps its hot functions out of libFuzzer's instrumentation.
//!
//! Stable Rust has no attribute for that, but LLVM's coverage pass leaves alone a function whose symbol
//! starts with `__sanitizer_`. If that ever stops being so, fuzzing is slower and nothing else changes.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Attribute, Error, ImplItem, Item, Result, Signature, parse_quote};

use crate::{crate_state, syntax};

/// Takes a function, or an impl block of a type that has no type parameter.
pub fn expand(item: TokenStream) -> Result<TokenStream> {
    let mut item: Item = syn::parse2(item)?;
    match &mut item {
        Item::Fn(function) => exempt(&mut function.attrs, &function.sig),
        Item::Impl(block) => {
            for member in &mut block.items {
                if let ImplItem::Fn(function) = member {
                    exempt(&mut function.attrs, &function.sig);
                }
            }
        }
        other => return Err(Error::new_spanned(other, "this goes on a function or an impl block")),
    }
    Ok(item.into_token_stream())
}

fn exempt(attributes: &mut Vec<Attribute>, sig: &Signature) {
    let is_inline = |attribute: &Attribute| attribute.path().is_ident("inline");
    let is_always_inlined =
        attributes.iter().any(|attribute| is_inline(attribute) && syntax::mentions(attribute, &["always"]));
    let has_parameters = sig.generics.params.len() > sig.generics.lifetimes().count();
    let is_generic = has_parameters || syntax::mentions(&sig.inputs, &["impl"]);
    attributes.retain(|attribute| !is_inline(attribute));

    // A generic function has no single symbol. Once inlined, it is instrumented only if its caller is.
    if is_generic || is_always_inlined {
        attributes.push(parse_quote!(#[inline(always)]));
        return;
    }
    let version = env!("CARGO_PKG_VERSION");
    let symbol = format!("__sanitizer_mica_{version}_{}_{}", crate_state::unique_number(), sig.ident);
    // Where Mica itself is fuzzed, its edges are the ones that count.
    attributes.push(parse_quote!(#[cfg_attr(not(feature = "__properties"), unsafe(export_name = #symbol))]));
}
