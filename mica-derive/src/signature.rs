//! `#[signature]`: keeps the trait, and adds its enum, its companion macro and their impls.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Error, FnArg, ItemTrait, Result, TraitItem, parse_quote};

use crate::companion::{self, Definition};
use crate::expand::{self, expr::Expr};
use crate::options::{TraitOptions, is_ours};
use crate::{analyze, inherit};

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemTrait>(item.clone()) else {
        let error =
            Error::new(proc_macro2::Span::call_site(), "`#[signature]` goes on a trait").into_compile_error();
        return quote!(#error #item);
    };
    let kept = kept(&item);
    let derived = if item.items.iter().any(|member| attributes(member).iter().any(is_cfg)) {
        configure(&options, &item)
    } else {
        derive(options, &item)
    };
    quote!(#kept #derived)
}

fn is_cfg(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg")
}

fn attributes(member: &TraitItem) -> Vec<Attribute> {
    attributes_mut(&mut member.clone()).cloned().unwrap_or_default()
}

fn attributes_mut(member: &mut TraitItem) -> Option<&mut Vec<Attribute>> {
    match member {
        TraitItem::Fn(function) => Some(&mut function.attrs),
        TraitItem::Const(constant) => Some(&mut constant.attrs),
        TraitItem::Type(ty) => Some(&mut ty.attrs),
        _ => None,
    }
}

/// Takes our attributes off a method and its arguments.
pub fn strip(function: &mut syn::TraitItemFn) {
    function.attrs.retain(|attribute| !is_ours(attribute));
    for input in &mut function.sig.inputs {
        let (FnArg::Receiver(syn::Receiver { attrs, .. }) | FnArg::Typed(syn::PatType { attrs, .. })) = input;
        attrs.retain(|attribute| !is_ours(attribute));
    }
}

/// The trait as the compiler should see it. Each provided method gets a hidden twin, by which `#[forward]`
/// reaches the default when the type has no method of that name.
fn kept(item: &ItemTrait) -> ItemTrait {
    let mut item = item.clone();
    let mut twins = Vec::new();
    for member in &mut item.items {
        attributes_mut(member)
            .into_iter()
            .for_each(|attributes| attributes.retain(|attribute| !is_ours(attribute)));
        let TraitItem::Fn(function) = member else { continue };
        strip(function);
        if function.default.is_some() {
            let mut twin = function.clone();
            twin.sig.ident = companion::default_twin(&function.sig.ident);
            twin.attrs.retain(is_cfg);
            twin.attrs.push(parse_quote!(#[doc(hidden)]));
            twin.attrs.push(parse_quote!(#[allow(unused, deprecated, non_snake_case, async_fn_in_trait, clippy::all, clippy::pedantic)]));
            twins.push(TraitItem::Fn(twin));
        }
    }
    item.items.append(&mut twins);
    item
}

/// An attribute macro cannot tell which `cfg`s hold, but a derive is only shown the variants whose do. So
/// each member rides on a variant of a hidden enum, and [`configured`] puts the trait together again.
fn configure(options: &TokenStream, item: &ItemTrait) -> TokenStream {
    let (runtime, name) = (crate::runtime::private(), format_ident!("__MicaConfigured{}", item.ident));
    let variants = item.items.iter().enumerate().map(|(at, member)| {
        let (mut member, variant) = (member.clone(), format_ident!("V{at}"));
        let conditions: Vec<_> = attributes_mut(&mut member)
            .into_iter()
            .flat_map(|all| all.extract_if(.., |a| is_cfg(a)))
            .collect();
        quote!(#(#conditions)* #[__mica(#member)] #variant)
    });
    let head = ItemTrait { items: Vec::new(), ..item.clone() };
    quote! {
        #[derive(#runtime::__Configured)]
        #[__mica({ #options } #head)]
        #[allow(dead_code)]
        enum #name { #(#variants),* }
    }
}

pub fn configured(input: TokenStream) -> Result<TokenStream> {
    let input: DeriveInput = syn::parse2(input)?;
    let ours = |attribute: &&Attribute| attribute.path().is_ident("__mica");
    let (Some(head), Data::Enum(members)) = (input.attrs.iter().find(ours), &input.data) else {
        return Err(Error::new_spanned(&input.ident, "this derive is only for `#[signature]` to use"));
    };
    let Definition { options, mut item } = head.parse_args_with(|input: ParseStream<'_>| input.parse())?;
    item.items = members
        .variants
        .iter()
        .flat_map(|variant| &variant.attrs)
        .filter(ours)
        .map(Attribute::parse_args)
        .collect::<Result<_>>()?;
    Ok(derive(options, &item))
}

fn derive(tokens: TokenStream, item: &ItemTrait) -> TokenStream {
    let options = TraitOptions::parse(tokens.clone());
    let expr = Expr::new(item, &analyze::instantiate(item, &options.clone().unwrap_or_default()));
    let definition = Definition { options: tokens, item: item.clone() };
    let (enumeration, companion) = (expr.definition(), companion::define(&definition));
    let implementation = match options {
        Ok(_) => inherit::start(definition),
        Err(error) => expand::stand_in(&item.ident, error),
    };
    quote!(#enumeration #companion #implementation)
}

/// The impls for a trait whose marked supertraits are all known.
pub fn implement(definition: &Definition, inherited: &[analyze::Inherited]) -> TokenStream {
    let item = &definition.item;
    let implementation = TraitOptions::parse(definition.options.clone()).and_then(|options| {
        let model = analyze::analyze(item, &options, inherited)?;
        Ok(expand::implementation(
            &model,
            &Expr::new(item, &analyze::instantiate(item, &options)).conversions(),
        ))
    });
    implementation.unwrap_or_else(|error| expand::stand_in(&item.ident, error))
}
