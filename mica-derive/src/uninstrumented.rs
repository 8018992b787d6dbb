//! For mica-fuzz's own use: keeps its hot functions out of libFuzzer's instrumentation.
//!
//! Stable Rust has no attribute for that, but LLVM's coverage pass leaves alone a function whose symbol
//! starts with `__sanitizer_`. If that ever stops being so, fuzzing is slower and nothing else changes.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Attribute, Error, ImplItem, Item, Result, Signature, parse_quote};

use crate::syntax;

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
    // A generic function has no one symbol. Inlined, it shares the fate of its caller.
    let generic = sig.generics.type_params().next().is_some() || syntax::mentions(&sig.inputs, &["impl"]);
    let always =
        attributes.iter().any(|attribute| is_inline(attribute) && syntax::mentions(attribute, &["always"]));
    attributes.retain(|attribute| !is_inline(attribute));
    let symbol = format!("__sanitizer_mica_{}_{}_{}", env!("CARGO_PKG_VERSION"), syntax::unique(), sig.ident);
    attributes.push(if generic || always {
        parse_quote!(#[inline(always)])
    } else {
        // Where Mica itself is fuzzed, its edges are the ones that count.
        parse_quote!(#[cfg_attr(not(feature = "__properties"), unsafe(export_name = #symbol))])
    });
}
