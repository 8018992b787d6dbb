//! `__outline!`, by which `harness!` records the names around it.

use proc_macro2::TokenStream;
use quote::quote;

/// Takes `$crate`, and then the tokens that the user gave to `harness!`.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens.next();
    crate::outline::outline(tokens.collect(), &quote!(#runtime::__private))
}
