//! Forwards from inside a function, where the signature cannot be put out of scope.
//!
//! `Self::len` means the type's inherent method if it has one, and otherwise the very method being written.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{ItemImpl, Path, Signature};

use super::calls::{arguments, body_returning, call_trait_method, located_at_type};
use super::missing::{Filling, Missing};
use crate::macros::companion::default_body_name;
use crate::{runtime, syntax};

pub fn fill(item: &ItemImpl, signature: &Path, missing: &[Missing]) -> Filling {
    let members = missing.iter().map(|missing| match missing {
        Missing::Constant { name, ty } => constant(item, name, ty),
        Missing::Method { sig, has_default: false } => required_method(item, sig),
        Missing::Method { sig, has_default: true } => provided_method(item, signature, sig),
    });
    Filling { beside: syntax::glob_beside(signature).unwrap_or_default(), members: members.collect() }
}

fn constant(item: &ItemImpl, name: &Ident, ty: &TokenStream) -> TokenStream {
    let recursion_check = recursion_check(name);
    let own = located_at_type(name, item);
    quote!(const #name: #ty = { #recursion_check Self::#own };)
}

fn required_method(item: &ItemImpl, sig: &Signature) -> TokenStream {
    let recursion_check = recursion_check(&sig.ident);
    let own = located_at_type(&sig.ident, item);
    let arguments = arguments(sig);
    let body = body_returning(sig, quote!(Self::#own(#(#arguments),*)));
    quote!(#sig { #recursion_check #body })
}

/// Calls the inherent method if there is one, and otherwise the default body.
fn provided_method(item: &ItemImpl, signature: &Path, sig: &Signature) -> TokenStream {
    let runtime = runtime::private();
    let own = located_at_type(&sig.ident, item);
    let arguments = arguments(sig);
    let inherent = body_returning(sig, quote!(__own(#(#arguments),*)));
    let default = call_trait_method(sig, signature, &default_body_name(&sig.ident));
    quote!(#sig {
        let __own = Self::#own;
        if #runtime::is_of_a_trait(&__own) { #default } else { #inherent }
    })
}

/// A second trait with a member `name`. If the type has no inherent member of that name, the call is then
/// ambiguous and not endlessly recursive, and the compiler's error shows the name of this trait.
fn recursion_check(name: &Ident) -> TokenStream {
    quote! {
        #[allow(dead_code, non_snake_case)]
        trait WriteThisMethodOrMoveTheImplOutOfTheFunction {
            fn #name() {}
        }
        impl<__T: ?::core::marker::Sized> WriteThisMethodOrMoveTheImplOutOfTheFunction for __T {}
    }
}
