//! `cfg` and `cfg_attr` inside a signature.
//!
//! An attribute macro cannot tell which conditions hold, but a derive macro is shown only the variants whose
//! conditions do. So each condition is put on a variant of a hidden enum, and that enum's derive goes on.

use std::mem;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Error, FnArg, ItemTrait, Meta, Result, TraitItem, parse_quote};

use super::companion::Definition;
use crate::options::is_ours;
use crate::{runtime, syntax};

/// The hidden enum, if the trait has any condition.
pub fn ask(definition: &Definition) -> Option<TokenStream> {
    let mut variants = Vec::new();
    evaluate(&mut definition.item.clone(), |condition| {
        let variant = variant_name(variants.len());
        variants.push(quote!(#[cfg(#condition)] #variant));
        true
    });
    if variants.is_empty() {
        return None;
    }
    let runtime = runtime::private();
    let name = format_ident!("__MicaConditions{}", definition.item.ident);
    Some(quote! {
        #[derive(#runtime::__Configured)]
        #[__mica(#definition)]
        enum #name { #(#variants),* }
    })
}

/// Takes the hidden enum, and gives the trait as it is under the conditions that hold.
pub fn answer(input: TokenStream) -> Result<Definition> {
    let input: DeriveInput = syn::parse2(input)?;
    let misused = || Error::new_spanned(&input.ident, "this derive is only for `#[signature]` to use");
    let Data::Enum(data) = &input.data else { return Err(misused()) };
    let ours =
        input.attrs.iter().find(|attribute| attribute.path().is_ident("__mica")).ok_or_else(misused)?;

    let mut definition: Definition = ours.parse_args()?;
    let mut index = 0;
    evaluate(&mut definition.item, |_| {
        let name = variant_name(index);
        index += 1;
        data.variants.iter().any(|variant| variant.ident == name)
    });
    Ok(definition)
}

fn variant_name(index: usize) -> Ident {
    format_ident!("V{index}")
}

/// Takes our attributes off the members of `item` and their arguments, also from inside a `cfg_attr`.
pub fn strip_our_attributes(item: &mut ItemTrait) {
    retain_by_attributes(item, |attributes| {
        *attributes = attributes.drain(..).filter_map(without_ours).collect();
        true
    });
}

fn without_ours(attribute: Attribute) -> Option<Attribute> {
    if is_ours(&attribute) {
        return None;
    }
    let Some(CfgAttr { condition, attributes }) = CfgAttr::holding_ours(&attribute) else {
        return Some(attribute);
    };
    let others: Vec<_> = attributes.iter().filter(|held| !is_ours(held)).map(|held| &held.meta).collect();
    if others.is_empty() {
        return None;
    }
    Some(parse_quote!(#[cfg_attr(#condition, #(#others),*)]))
}

/// Asks `holds` about each condition in `item`, always in the same order, and applies the answer.
fn evaluate(item: &mut ItemTrait, mut holds: impl FnMut(TokenStream) -> bool) {
    retain_by_attributes(item, |attributes| {
        let mut is_present = true;
        for attribute in mem::take(attributes) {
            if let Meta::List(list) = &attribute.meta
                && list.path.is_ident("cfg")
            {
                is_present &= holds(list.tokens.clone());
            } else if let Some(conditional) = CfgAttr::holding_ours(&attribute) {
                if holds(conditional.condition) {
                    attributes.extend(conditional.attributes);
                }
            } else {
                attributes.push(attribute);
            }
        }
        is_present
    });
}

/// Calls `keep` with the attributes of each member and argument, and removes those that it refuses.
fn retain_by_attributes(item: &mut ItemTrait, mut keep: impl FnMut(&mut Vec<Attribute>) -> bool) {
    item.items.retain_mut(|member| match member {
        TraitItem::Fn(function) => {
            for mut input in mem::take(&mut function.sig.inputs) {
                let attributes = match &mut input {
                    FnArg::Receiver(receiver) => &mut receiver.attrs,
                    FnArg::Typed(typed) => &mut typed.attrs,
                };
                if keep(attributes) {
                    function.sig.inputs.push(input);
                }
            }
            keep(&mut function.attrs)
        }
        TraitItem::Const(constant) => keep(&mut constant.attrs),
        TraitItem::Type(ty) => keep(&mut ty.attrs),
        _ => true,
    });
}

/// `#[cfg_attr(condition, attributes..)]`.
struct CfgAttr {
    condition: TokenStream,
    attributes: Vec<Attribute>,
}

impl CfgAttr {
    /// Gives `None` unless `attribute` is a `cfg_attr` that holds one of ours.
    fn holding_ours(attribute: &Attribute) -> Option<Self> {
        if !attribute.path().is_ident("cfg_attr") {
            return None;
        }
        let tokens: Vec<_> = attribute.meta.require_list().ok()?.tokens.clone().into_iter().collect();
        let mut parts = tokens.split(|token| syntax::is_token(token, ","));
        let condition = parts.next()?.iter().cloned().collect();
        let mut attributes = Vec::new();
        for part in parts {
            if let Ok(meta) = syn::parse2::<Meta>(quote!(#(#part)*)) {
                attributes.push(parse_quote!(#[#meta]));
            }
        }
        attributes.iter().any(is_ours).then_some(Self { condition, attributes })
    }
}
