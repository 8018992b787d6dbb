//! `cfg` and `cfg_attr` inside a signature.
//!
//! An attribute macro cannot tell which conditions hold, but a derive is only shown the variants whose do.
//! So each condition rides on a variant of a hidden enum, whose derive settles the trait.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Error, FnArg, ItemTrait, Meta, Result, TraitItem, parse_quote};

use crate::companion::Definition;
use crate::options::is_ours;

/// Calls `keep` with the attributes of each member and argument, and removes those that it refuses.
fn retain(item: &mut ItemTrait, mut keep: impl FnMut(&mut Vec<Attribute>) -> bool) {
    item.items.retain_mut(|member| match member {
        TraitItem::Fn(function) => {
            let inputs =
                std::mem::take(&mut function.sig.inputs).into_iter().filter_map(|mut input| {
                    let (FnArg::Receiver(syn::Receiver { attrs, .. })
                    | FnArg::Typed(syn::PatType { attrs, .. })) = &mut input;
                    keep(attrs).then_some(input)
                });
            function.sig.inputs = inputs.collect();
            keep(&mut function.attrs)
        }
        TraitItem::Const(constant) => keep(&mut constant.attrs),
        TraitItem::Type(ty) => keep(&mut ty.attrs),
        _ => true,
    });
}

/// The condition of a `cfg_attr` that holds one of our attributes, and all the attributes that it holds.
fn conditional(attribute: &Attribute) -> Option<(TokenStream, Vec<Attribute>)> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
    let mut parts = tokens
        .split(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ','))
        .map(|part| part.iter().cloned().collect::<TokenStream>());
    let condition = parts.next()?;
    let held: Vec<Attribute> =
        parts.filter_map(|part| syn::parse2::<Meta>(part).ok()).map(|meta| parse_quote!(#[#meta])).collect();
    held.iter().any(is_ours).then_some((condition, held))
}

/// Takes our attributes off the members of `item` and their arguments.
pub fn strip(item: &mut ItemTrait) {
    let others = |attribute: Attribute| match conditional(&attribute) {
        Some((condition, held)) => {
            let held: Vec<_> = held.iter().filter(|held| !is_ours(held)).map(|held| &held.meta).collect();
            (!held.is_empty()).then(|| parse_quote!(#[cfg_attr(#condition, #(#held),*)]))
        }
        None => (!is_ours(&attribute)).then_some(attribute),
    };
    retain(item, |attributes| {
        *attributes = attributes.drain(..).filter_map(others).collect();
        true
    });
}

/// Settles each condition in `item` by `holds`, always in the same order.
fn settle(item: &mut ItemTrait, mut holds: impl FnMut(TokenStream) -> bool) {
    retain(item, |attributes| {
        let mut kept = true;
        for attribute in std::mem::take(attributes) {
            match (&attribute.meta, conditional(&attribute)) {
                (Meta::List(list), _) if list.path.is_ident("cfg") => kept &= holds(list.tokens.clone()),
                (_, Some((condition, held))) => {
                    attributes.extend(holds(condition).then_some(held).into_iter().flatten())
                }
                _ => attributes.push(attribute),
            }
        }
        kept
    });
}

/// The hidden enum, if the trait has any condition.
pub fn ask(definition: &Definition) -> Option<TokenStream> {
    let mut variants = Vec::new();
    settle(&mut definition.item.clone(), |condition| {
        let variant = format_ident!("V{}", variants.len());
        variants.push(quote!(#[cfg(#condition)] #variant));
        true
    });
    let (runtime, name) =
        (crate::runtime::private(), format_ident!("__MicaConditions{}", definition.item.ident));
    (!variants.is_empty()).then(|| {
        quote! {
            #[derive(#runtime::__Configured)]
            #[__mica(#definition)]
            enum #name { #(#variants),* }
        }
    })
}

/// The trait on a hidden enum, as it is with the conditions that hold.
pub fn answer(input: TokenStream) -> Result<Definition> {
    let input: DeriveInput = syn::parse2(input)?;
    let ours = input.attrs.iter().find(|attribute| attribute.path().is_ident("__mica"));
    let (Some(ours), Data::Enum(held)) = (ours, &input.data) else {
        return Err(Error::new_spanned(&input.ident, "this derive is only for `#[signature]` to use"));
    };
    let mut definition: Definition = ours.parse_args()?;
    let mut names = (0..).map(|at| format!("V{at}"));
    settle(&mut definition.item, |_| {
        names.next().is_some_and(|name| held.variants.iter().any(|variant| variant.ident == name))
    });
    Ok(definition)
}
