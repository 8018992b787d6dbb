//! The macro that goes with each signature, under the trait's own name.
//!
//! A macro sees only the item that it is on. `#[forward]` and subtraits need the trait's methods, so they
//! call the companion macro, which calls them back with the definition. Importing the trait imports it too.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{ItemTrait, Path, Result, TraitItem, Visibility};

use crate::syntax::{self, Substitution};
use crate::{crate_state, runtime};

/// A marked trait, as the user wrote it. Its tokens are `{ options } trait`.
#[derive(Clone)]
pub struct Definition {
    /// What is inside `#[signature(..)]`.
    pub options: TokenStream,
    pub item: ItemTrait,
}

impl Definition {
    /// Parses the end of a callback's input, which is empty if the trait is not marked.
    pub fn parse_if_any(input: ParseStream<'_>) -> Result<Option<Self>> {
        if input.is_empty() { Ok(None) } else { input.parse().map(Some) }
    }
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        Ok(Self { options: parse_braced(input)?, item: input.parse()? })
    }
}

impl ToTokens for Definition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { options, item } = self;
        tokens.extend(quote!({ #options } #item));
    }
}

/// Parses what is between the next pair of braces.
pub fn parse_braced<T: Parse>(input: ParseStream<'_>) -> Result<T> {
    let inner;
    syn::braced!(inner in input);
    inner.parse()
}

/// The name of the hidden method that holds a copy of the default body of `method`.
pub fn default_body_name(method: &Ident) -> Ident {
    format_ident!("__mica_default_{}", method)
}

/// The items that `call` makes, given a name for the companion of the trait at `path`. If that trait is not
/// marked, the name is of a macro that calls back with no definition.
pub fn ask(path: &Path, call: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
    let runtime = runtime::private();
    let path = syntax::without_arguments(path);
    let name = format_ident!("__mica_ask_{}", crate_state::unique_number());
    let call = call(&name);
    // The inner import brings in a macro only if the trait is marked, and otherwise the outer import answers.
    // The call has a block to itself, or else the import and the call would each wait for the other.
    quote! {
        const _: () = {
            #[allow(unused_imports)]
            use #runtime::__unmarked as #name;
            const _: () = {
                #[allow(unused_imports)]
                use #path as #name;
                const _: () = { #call };
            };
        };
    }
}

/// Defines the companion. `Trait! { [callback] tokens }` then becomes `callback! { tokens definition }`.
pub fn define(definition: &Definition) -> TokenStream {
    let ItemTrait { vis, ident, .. } = &definition.item;
    crate_state::remember_signature(ident);
    let name = format_ident!("__mica_{}_{}", ident, crate_state::unique_number());
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let visibility = match vis {
        Visibility::Public(_) => quote!(pub),
        restricted => quote!(#restricted),
    };
    let definition = Substitution::of("crate::", quote!($crate::)).apply(&headers_only(definition));
    quote! {
        #[doc(hidden)]
        #export
        #[allow(unused_macros, non_local_definitions)]
        macro_rules! #name {
            ([$($callback:tt)*] $($given:tt)*) => { $($callback)*! { $($given)* #definition } };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub)]
        #visibility use #name as #ident;
    }
}

/// The definition without its documentation and default bodies, which no callback reads.
fn headers_only(definition: &Definition) -> Definition {
    let mut definition = definition.clone();
    definition.item.attrs.clear();
    for member in &mut definition.item.items {
        let TraitItem::Fn(function) = member else { continue };
        function.attrs.retain(|attribute| !attribute.path().is_ident("doc"));
        if let Some(body) = &mut function.default {
            body.stmts.clear();
        }
    }
    definition
}
