//! `#[signature]`: keeps the trait, and adds its enum, its companion macro and their impls.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, ItemTrait, TraitItem, parse_quote};

use crate::companion::{self, Definition};
use crate::expand::{self, expr::Expr};
use crate::options::{MethodOptions, TraitOptions};
use crate::{analyze, conditions, inherit};

pub fn expand(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok(item) = syn::parse2::<ItemTrait>(item.clone()) else {
        let error =
            Error::new(proc_macro2::Span::call_site(), "`#[signature]` goes on a trait").into_compile_error();
        return quote!(#error #item);
    };
    let (kept, definition) = (kept(item.clone()), Definition { options, item });
    let derived = conditions::ask(&definition).unwrap_or_else(|| derive(definition));
    quote!(#kept #derived)
}

/// The trait as the compiler should see it. Each provided method gets a hidden twin, by which `#[forward]`
/// reaches the default when the type has no method of that name.
fn kept(mut item: ItemTrait) -> ItemTrait {
    for member in &mut item.items {
        // It goes first, so that a level which the user sets wins.
        if let TraitItem::Fn(function) = member
            && MethodOptions::parse(&function.attrs).is_ok_and(|options| options.skip)
        {
            function.attrs.insert(0, parse_quote!(#[allow(dead_code)]));
        }
    }
    conditions::strip(&mut item);
    let twin = |member: &TraitItem| {
        let TraitItem::Fn(function) = member else { return None };
        let mut twin = function.default.as_ref().map(|_| function.clone())?;
        twin.sig.ident = companion::default_twin(&function.sig.ident);
        twin.attrs.retain(|attribute| ["cfg", "allow"].iter().any(|name| attribute.path().is_ident(name)));
        twin.attrs.push(parse_quote!(#[doc(hidden)]));
        twin.attrs.push(parse_quote!(#[allow(unused, deprecated, non_snake_case, async_fn_in_trait, clippy::all, clippy::pedantic)]));
        Some(TraitItem::Fn(twin))
    };
    let twins: Vec<_> = item.items.iter().filter_map(twin).collect();
    item.items.extend(twins);
    item
}

/// All that is added to a trait whose conditions are settled.
pub fn derive(definition: Definition) -> TokenStream {
    let (item, options) = (&definition.item, TraitOptions::parse(definition.options.clone()));
    let expr = Expr::new(item, &analyze::instantiate(item, &options.clone().unwrap_or_default()));
    let (enumeration, companion) = (expr.definition(), companion::define(&definition));
    let implementation = match options {
        Ok(_) => inherit::start(&definition),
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
