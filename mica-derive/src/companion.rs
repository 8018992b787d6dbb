//! The macro that goes with each signature, under the trait's own name.
//!
//! A macro sees only the item that it is on. `#[forward]` and subtraits need the trait's methods, so they
//! call this macro, which calls them back with its definition. Importing the trait imports it too.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{Parse, ParseStream};
use syn::{ItemTrait, Path, Result, TraitItem, Visibility};

use crate::syntax::{self, Substitution};

/// A marked trait, as the user wrote it.
#[derive(Clone)]
pub struct Definition {
    /// What is inside `#[signature(..)]`.
    pub options: TokenStream,
    pub item: ItemTrait,
}

/// The tokens between the next pair of braces.
pub fn braced(input: ParseStream<'_>) -> Result<TokenStream> {
    let inner;
    syn::braced!(inner in input);
    inner.parse()
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        Ok(Self { options: braced(input)?, item: input.parse()? })
    }
}

impl ToTokens for Definition {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { options, item } = self;
        tokens.extend(quote!({ #options } #item));
    }
}

/// The name of the hidden method that holds the default body of `method`.
pub fn default_twin(method: &Ident) -> Ident {
    format_ident!("__mica_default_{}", method)
}

/// Items that `call` makes, given the name of the companion of the trait at `path`. If that trait is not
/// marked, the name is of a macro that answers with no definition.
pub fn ask(path: &Path, call: impl FnOnce(&Ident) -> TokenStream) -> TokenStream {
    let (runtime, path) = (crate::runtime::private(), syntax::without_arguments(path));
    let name = format_ident!("__mica_ask_{}", syntax::unique());
    let call = call(&name);
    // The inner import brings in a macro only if the trait is marked. If not, the outer one answers. The call
    // has a block to itself, or the import would wait to see what it defines, and it for the import.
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

/// Defines it. `Trait! { [callback] tokens }` then becomes `callback! { tokens definition }`.
pub fn define(definition: &Definition) -> TokenStream {
    let mut definition = definition.clone();
    definition.item.attrs.clear();
    for member in &mut definition.item.items {
        if let TraitItem::Fn(function) = member {
            function.attrs.retain(|attribute| !attribute.path().is_ident("doc"));
            function.default.iter_mut().for_each(|body| body.stmts.clear());
        }
    }
    let ItemTrait { vis, ident, .. } = &definition.item;
    crate::forward::remember(ident);
    let name = format_ident!("__mica_{}_{}", ident, syntax::unique());
    let (export, vis) = match vis {
        Visibility::Public(_) => (Some(quote!(#[macro_export])), quote!(pub)),
        vis => (None, quote!(#vis)),
    };
    let definition = Substitution::of("crate::", quote!($crate::)).apply(&definition);
    quote! {
        #[doc(hidden)]
        #export
        #[allow(unused_macros, non_local_definitions)]
        macro_rules! #name {
            ([$($callback:tt)*] $($given:tt)*) => { $($callback)*! { $($given)* #definition } };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub)]
        #vis use #name as #ident;
    }
}
