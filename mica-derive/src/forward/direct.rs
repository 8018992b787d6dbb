//! Forwards from inside a function, where the signature cannot be put out of scope.
//!
//! `Self::len` means the type's inherent method if it has one, and otherwise the very method being written.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{ItemImpl, Path};

use super::{Missing, arguments, blamed, passed_on, returning};
use crate::companion::default_twin;

/// The members that `item` lacks.
pub(super) fn fill(item: &ItemImpl, signature: &Path, missing: &[Missing]) -> Vec<TokenStream> {
    let runtime = crate::runtime::private();
    let member = |missing: &Missing| match missing {
        Missing::Constant { name, ty } => {
            let (rival, own) = (rival(name), blamed(name, item));
            quote!(const #name: #ty = { #rival Self::#own };)
        }
        Missing::Method { sig, provided: false } => {
            let (rival, own, arguments) = (rival(&sig.ident), blamed(&sig.ident, item), arguments(sig));
            let body = returning(sig, quote!(Self::#own(#(#arguments),*)));
            quote!(#sig { #rival #body })
        }
        Missing::Method { sig, provided: true } => {
            let (own, arguments) = (blamed(&sig.ident, item), arguments(sig));
            let body = returning(sig, quote!(__own(#(#arguments),*)));
            let default = passed_on(sig, signature, &default_twin(&sig.ident));
            quote!(#sig {
                let __own = Self::#own;
                if #runtime::is_of_a_trait(&__own) { #default } else { #body }
            })
        }
    };
    missing.iter().map(member).collect()
}

/// A second trait with a member `name`. It turns the endless recursion into an error that shows its name.
fn rival(name: &Ident) -> TokenStream {
    quote! {
        #[allow(dead_code, non_snake_case)]
        trait WriteThisMethodOrMoveTheImplOutOfTheFunction {
            fn #name() {}
        }
        impl<__T: ?::core::marker::Sized> WriteThisMethodOrMoveTheImplOutOfTheFunction for __T {}
    }
}
