//! `#[forward]`: fills in the methods that an impl leaves out.
//!
//! Inside `impl X for T`, `self.len()` finds `X::len` before a `len` behind `Deref`, and recurses for ever.
//! So the real calls are made from a child module, where `X` is out of scope (`relay`). A child module cannot
//! see what a function declares, so an impl inside a function calls directly, and reaches less (`direct`).

mod calls;
mod direct;
mod missing;
mod relay;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Error, ImplItem, ItemImpl, Result};

use super::companion::{self, Definition, parse_braced};
use super::conditions;
use crate::options::TraitOptions;
use crate::{crate_state, runtime, syntax};

/// Expands to code that finds out where the impl stands and what its trait holds, and calls [`complete`].
pub fn request(options: TokenStream, item: TokenStream) -> TokenStream {
    let Ok(ItemImpl { trait_: Some((signature, _)), .. }) = syn::parse2(item.clone()) else {
        let message = "`#[forward]` goes on `impl Signature for Type { .. }`";
        let error = Error::new(Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    let mut output = TokenStream::new();
    if !options.is_empty() {
        let message = "`#[forward]` takes no arguments: remove them";
        output.extend(Error::new_spanned(options, message).into_compile_error());
    }

    let runtime = runtime::private();
    let site = format_ident!("__mica_site_{}", crate_state::unique_number());
    let child = format_ident!("{site}_seen");
    let ask = companion::ask(&signature, |companion| {
        quote!(__site! { #companion [#runtime::__forward] { #item } })
    });
    // The child's glob import sees `__in_module` only if the impl stands in a module. If it stands in a
    // function, the innermost import brings in no macro, and `__site` is `__in_function`.
    output.extend(quote! {
        #[allow(unused_imports)]
        use #runtime::__in_module as #site;
        #[allow(unused, non_camel_case_types, clippy::wildcard_imports, clippy::empty_enums)]
        mod #child {
            pub(super) use super::*;
            pub(super) enum #site {}
        }
        const _: () = {
            #[allow(unused_imports)]
            use #runtime::__in_function as __site;
            const _: () = {
                #[allow(unused_imports)]
                use #child::#site as __site;
                #ask
            };
        };
    });
    output
}

/// What [`request`] found out. Its tokens are `site { impl } definition?`.
struct Answer {
    /// `module` or `function`.
    site: Ident,
    item: ItemImpl,
    definition: Option<Definition>,
}

impl Parse for Answer {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        Ok(Self {
            site: input.parse()?,
            item: parse_braced(input)?,
            definition: Definition::parse_if_any(input)?,
        })
    }
}

/// Gives the impl with the members that it left out.
pub fn complete(input: TokenStream) -> Result<TokenStream> {
    let Answer { site, mut item, definition } = syn::parse2(input)?;
    let Some((signature, _)) = item.trait_.clone() else {
        return Err(Error::new_spanned(&item, "this impl names no trait"));
    };
    let Some(Definition { options, item: mut definition }) = definition else {
        let message = "`#[forward]` needs a signature: mark this trait with `#[mica_fuzz::signature]`";
        return Err(Error::new_spanned(signature, message));
    };
    conditions::strip_our_attributes(&mut definition);
    let options = TraitOptions::parse(options).unwrap_or_default();
    let parameters = syntax::parameters_of(&definition, &signature);

    missing::add_concrete_types(&mut item, &definition, &options, &parameters);
    let missing = missing::members(&item, &definition, &parameters)?;
    let filling = if site == "module" {
        relay::fill(&item, &signature, &definition, &parameters, &missing)
    } else {
        direct::fill(&item, &signature, &missing)
    };
    for member in filling.members {
        let quiet = quote!(#[allow(deprecated, clippy::all, clippy::pedantic, clippy::nursery)] #member);
        item.items.push(ImplItem::Verbatim(quiet));
    }
    let beside = filling.beside;
    Ok(quote!(#beside #[allow(non_local_definitions)] #item))
}
